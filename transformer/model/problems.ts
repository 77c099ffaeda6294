/** A stretch of a source file. */
export interface Location {
  /** The absolute path, with forward slashes. */
  readonly file: string;
  readonly start: number;
  readonly end: number;
  /** Counted from 1. */
  readonly line: number;
}

/** The stable code of each compile error and warning. Each has an entry in docs/errors.md; none is ever reused. */
export const codes = {
  // The graph
  missing: 91001,
  ambiguous: 91002,
  cycle: 91003,
  captive: 91004,
  async: 91005,
  notLoaded: 91006,
  noScope: 91007,
  scopedCondition: 91008,
  maybeAbsent: 91009,
  accidentalMatch: 91010,
  callerArguments: 91011,
  askedTooEarly: 91012,
  readTooEarly: 91013,
  environmentTooLate: 91014,
  foreignToken: 91015,

  // Keys
  noType: 91101,
  typeParameter: 91102,
  anonymousType: 91103,
  barePrimitive: 91104,
  unionType: 91105,
  lazyPrimitive: 91106,
  classNotStatic: 91107,
  spreadArguments: 91108,
  markOptions: 91109,

  // Declarations
  genericClass: 91201,
  abstractClass: 91202,
  twoLifetimes: 91203,
  restParameter: 91204,
  notAClass: 91205,
  pathNotLiteral: 91206,
  pathEmpty: 91207,
  notAModule: 91208,
  conditionalLoad: 91209,
  loadsProgram: 91210,
  // 91211 is taken: an earlier version reports it.
  idleOverride: 91212,
  unknownOption: 91213,
  badWrapper: 91214,
  badGiven: 91215,
  badResource: 91216,
  badAlias: 91217,
  badPreset: 91218,
  decoratedTwice: 91219,

  // Autowiring
  nothingMarked: 91301,
  markedRest: 91302,
  markedDefault: 91303,
  unmarkedAfterMarked: 91304,
  decoratedFunction: 91305,
  neverWired: 91306,
  noBody: 91307,
  namedPattern: 91308,
  unwiredField: 91309,

  // Packages
  manifestMissing: 91401,
  manifestDamaged: 91402,
  manifestNewer: 91403,
  originUnknown: 91404,
  twoVersions: 91405,

  // Configuration
  configType: 91501,

  // Set-up
  pluginOptions: 91901,
  couldGoStale: 91902,
  setUp: 91903,
  internal: 91999,
} as const;

/** A compile error or warning, in a form that every host can report. */
export interface Problem {
  readonly code: (typeof codes)[keyof typeof codes];
  readonly severity: "error" | "warning";
  /** A warning that `"graph": "strict"` makes an error. */
  readonly strict?: boolean;
  /** One sentence, then lines indented by two spaces: the chain, near misses, a fix. */
  readonly message: string;
  /** Absent for a fault of the set-up. */
  readonly at?: Location;
  readonly related?: readonly { readonly at: Location; readonly message: string }[];
}

/** A finding that fails the build under `"strict"`. `lines` are the fault, then its details and fix. */
export function warning(code: Problem["code"], at: Location, ...lines: string[]): Problem {
  return { code, severity: "warning", strict: true, message: lines.join("\n  "), at };
}

/** A mere doubt. It is printed as a warning is, and fails no build. */
export function note(code: Problem["code"], at: Location, ...lines: string[]): Problem {
  return { code, severity: "warning", message: lines.join("\n  "), at };
}
