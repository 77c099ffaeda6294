// How sure it is that one piece of code runs another. The doubts of a chain of calls are the union of those of its links.

/** A set of the flags of `Doubt`. */
export type Doubts = number;

export const Doubt = {
  /** It is under a condition, after an early `return`, or in a `try` that has a `catch`. */
  Conditional: 1,
  /** It is the call of an async function that is not awaited, so what it throws may be handled elsewhere. */
  Detached: 2,
  /** It is the call of a method, which a subclass or an assignment could replace. */
  Virtual: 4,
  /** Another function runs it, and may open a scope or a container for it. */
  Callback: 8,
  /** It comes after an `await`, or in a generator. */
  Later: 16,
  /** It is one of the functions that a call may mean, where the compiler cannot name the callee. */
  Guessed: 32,
  /** It is the top level of a module that `require` or `import()` names, and that may have been evaluated already. */
  Repeated: 64,
} as const;

// Each level is the set of doubts that it allows.

/** The code runs whenever its caller does, and its errors reach that caller. */
export const MUST: Doubts = 0;
/** The code may run before its caller returns. */
export const MAY: Doubts = Doubt.Conditional | Doubt.Detached | Doubt.Virtual | Doubt.Callback;
/** Nothing is known. The order of modules allows for such code, and no finding rests on it. */
export const UNKNOWN: Doubts = MAY | Doubt.Later | Doubt.Guessed;
/** As `MAY`, in the scope and the container of the caller. */
export const DIRECT: Doubts = MAY & ~Doubt.Callback;
/** The code runs sooner or later, in the scope and the container of the caller. */
export const WILL: Doubts = Doubt.Detached | Doubt.Virtual | Doubt.Later;

export function allows(level: Doubts, doubts: Doubts): boolean {
  return (doubts & ~level) === 0;
}
