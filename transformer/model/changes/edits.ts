// The few kinds of change that a host must be able to make, to a syntax tree or to text.
import type { CallSpan, Removal, Span } from "./rewrites";

/** JavaScript with holes. A span stands for the user's expression there, with the edits inside it applied. */
export type Code = readonly (string | Span)[];

export type Edit =
  /** Replaces a call or a class expression. */
  | { readonly kind: "replace"; readonly at: CallSpan; readonly code: Code }
  | Removal
  /** Gives a parameter a default value. Text must also lose the `?`, and put a `bare` parameter in parentheses. */
  | {
      readonly kind: "default";
      readonly at: Span;
      readonly code: Code;
      readonly question?: Span;
      readonly bare: boolean;
    }
  /** Names an anonymous class declaration. In text the name goes at `position`. */
  | { readonly kind: "name"; readonly at: Span; readonly position: number; readonly name: string }
  /** Adds statements beside a statement. */
  | { readonly kind: "before" | "after"; readonly at: Span; readonly code: Code };
