import { expect } from "chai";
import { errors } from "./notation.mjs";

/** Each case is a behaviour, a graph, and all its errors. */
function cases(title, table) {
  describe(`graph rules: ${title}`, () => {
    for (const [behaviour, graph, ...expected] of table) {
      it(behaviour, () => expect(errors(graph), graph).to.deep.equal(expected));
    }
  });
}

// prettier-ignore
cases("missing", [
  ["accepts an empty project", ""],
  ["accepts a sound graph", "ask A; A(I); B:I"],
  ["reports a parameter, once for any number of askers", "ask A; ask A; A(I)", "missing main:3"],
  ["reports an injectable that nobody asks for", "load; A(I)", "missing main:2"],
  ["reports each independent error", "ask I; later J; A(field K)", "missing main:1", "missing main:2", "missing main:3"],
  ["reports a list, an array, a lazy request and a Provider", "ask I*; ask I[]; ask lazy I; ask provider I", "missing main:1", "missing main:2", "missing main:3", "missing main:4"],
  ["accepts what is optional", "ask I?; ask I*?; ask buildable I"],
  ["takes an array that is provided whole", "ask I[]; Items:I[]"],
  ["applies the qualifier", "A:I qualifier=a; ask qualifier=a I; ask qualifier=b I", "missing main:3"],
  ["lets a qualifier alone decide", "A qualifier=a; ask qualifier=a _; ask qualifier=b _", "missing main:3"],
  ["never leaves a namespace", "A namespace=n; B; ask namespace=n A; ask A; ask namespace=n B", "missing main:4", "missing main:5"],
  ["applies groups", "A group=g; B; ask group=g A; ask exclude=g B; ask exclude=g A; ask group=g B", "missing main:5", "missing main:6"],
  ["skips a default that a wired argument replaces", "ask A; A(I = J); B:I"],
  ["checks a default that runs", "ask A; A(I = J)", "missing main:2"],
  ["reports an inherited request once", "ask A; A(field I); B extends=A; C extends=A", "missing main:2"],
]);

// prettier-ignore
cases("ambiguous", [
  ["reports two matches, even if the request is optional", "A:I; B:I; ask I; ask I?", "ambiguous main:3", "ambiguous main:4"],
  ["accepts one primary", "A:I primary; B:I; ask I"],
  ["reports two primaries", "A:I primary; B:I primary; ask I", "ambiguous main:3"],
  ["accepts a list and a qualifier", "A:I qualifier=a; B:I; ask I*; ask qualifier=a I"],
  ["passes over a fallback, also a primary one", "A:I fallback primary; B:I; ask I"],
  ["reports two fallbacks", "A:I fallback; B:I fallback; ask I", "ambiguous main:3"],
]);

// prettier-ignore
cases("cycle", [
  ["reports a class that needs itself", "load; A(A)", "cycle main:2"],
  ["reports a cycle once, however it is entered", "ask A; ask B; A(B); B(C); C(A); D(B)", "cycle main:5"],
  ["reports each of two cycles", "load; A(B); B(A); C(D); D(C)", "cycle main:3", "cycle main:5"],
  ["reports two cycles through one class", "load; A(B, C); B(A); C(A)", "cycle main:3", "cycle main:4"],
  ["follows a list", "load; A(I*); B:I; C:I(A)", "cycle main:4"],
  ["gives a member the others of its list, or the other of its type", "load; A:I(I*) primary; B:I; C:J(field J) primary; D:J"],
  ["reports two that each take the other", "load; A:I(I*); B:I(I*)", "cycle main:3"],
  ["follows field initialisers, optional requests and defaults", "load; A(field B); B(C?); C(I = A)", "cycle main:4"],
  ["follows a base's initialisers", "load; Base(field B) when; A extends=Base; B(A)", "cycle main:4"],
  ["follows what an async factory awaits", "load; A(await B) async; B(A)", "cycle main:3"],
  ["accepts a diamond", "ask A; A(B, C); B(D); C(D); D"],
  ["accepts a lazy edge or a Provider", "load; A(lazy B); B(A); C(provider D); D(C)"],
  ["accepts an edge under a condition", "load; A(sometimes B); B(A)"],
  ["accepts a decorator that wraps a qualified instance", "ask I; A:I(qualifier=raw I) primary; B:I qualifier=raw"],
  ["reports a cycle once for several programs", "a: load | b: load x y z | x: A(B) | y: B(A) | z: C", "cycle y:1"],
  ["accepts a loop that no one program holds", "one: load x a | two: load x b | x: A(I?); B(J?) | a: C:I(B) | b: D:J(A)"],
]);

// prettier-ignore
cases("captive", [
  ["reports a direct need", "load; A(S) singleton; S scoped", "captive main:2"],
  ["looks through transients, lists, fields and lazy requests", "load; A(lazy T) singleton; T(I*); U:I(field S); V:I; S scoped", "captive main:2"],
  ["reports each singleton that inherits the request", "load; Base(field S); A extends=Base singleton; B extends=Base singleton; S scoped", "captive main:2", "captive main:2"],
  ["blames only the nearest singleton", "load; A(B) singleton; B(S) singleton; S scoped", "captive main:3"],
  ["reports a scoped value", "load; A(V) singleton; scope V", "captive main:2"],
  ["accepts an optional scoped value, and one with a default outside scopes", "load; A(V?, W) singleton; scope V; scope W; W"],
  ["accepts a Provider at any depth", "load; A(provider S, T) singleton; T(provider S); S scoped"],
  ["accepts scoped and transient holders", "load; A(S) scoped; B(S); S(C) scoped; C singleton"],
  ["accepts a lifetime that only the run knows", "load; A(S) singleton=?; B(T) singleton; T(S) singleton=?; S scoped"],
]);

// prettier-ignore
cases("async", [
  ["reports a sync request, also through dependents", "ask D; later A; A(D); D async", "async main:1", "async main:2"],
  ["accepts an async request", "ask await A; A(D); D async"],
  ["reports a field, a lazy parameter and a Provider", "ask await A; A(field D); B(lazy D); C(provider D); D async", "async main:2", "async main:3", "async main:4"],
  ["accepts a singleton after startContainer", "start; ask D; ask A; D async singleton; A(E) singleton; E async"],
  ["reports a transient or scoped factory after startContainer", "start; ask D; later E; D async; E async scoped", "async main:2", "async main:3"],
  ["accepts a kept instance that something awaits", "later await A; later D; later E; A(D, E); D async singleton; E async scoped"],
  ["accepts a singleton that a run-time key may await", "ask await dynamic _; ask D; D async singleton"],
  ["reports a singleton that nothing awaits", "ask D; D async singleton", "async main:1"],
  ["accepts a default that an awaited argument replaces", "ask await A; A(D = D); B(D) extends=A; D async"],
  ["holds each program to its own start", "one: load; start; ask D | two: load; ask D | d: D async singleton", "async two:2"],
]);

// prettier-ignore
cases("not loaded", [
  ["reports a file that nothing reaches", "main: load a; ask A | a: A(I) | b: B:I", "notLoaded a:1"],
  ["accepts an import, at any depth, certain or not", "main: load a; import? x; ask A | a: A(I) | x: import b | b: B:I"],
  ["accepts any file after an import by a computed path", "main: load a; import x; ask B | a: A | x: import * | b: B"],
  ["accepts an optional request", "main: load a; ask B? | a: A | b: B"],
  ["reports it in a project with no load", "main: ask A | a: A", "notLoaded main:1"],
  ["warns of a class that a library's index does not lead to, tests or not", "index: import a | a: import index; A(B) | b: B | a.test: import index; import b", "notLoaded? a:2"],
  ["accepts it if some file leads to both", "index: import a | all: import a; import b | a: A(B) | b: B"],
  ["reports a package that nothing imports", "main: load; ask A | @lib: A", "notLoaded main:2"],
  ["accepts a file that a framework may import after the load", "main: load | a: A | route: ask A"],
  ["still reports what nothing provides to such a file", "main: load | a: A | route: ask B | idle: later C", "missing idle:1", "missing route:1"],
]);

// prettier-ignore
cases("several programs", [
  ["lets each have its own implementation", "server: load app sql; ask A | script: load app fake; ask A | app: A(I) | sql: Sql:I | fake: Fake:I"],
  ["reports the one that reaches both", "server: load app sql; ask A | script: load; ask A | app: A(I) | sql: Sql:I | fake: Fake:I", "ambiguous app:1"],
  ["lets one lack what it has no use for", "server: load app sql; ask A | script: load app; ask B | app: A(I); B; later I | sql: Sql:I"],
  ["reports what one lacks and asks for", "server: load app sql; ask A | script: load app; ask B | app: A(I); B(A) | sql: Sql:I", "notLoaded app:1"],
  ["reports what one lacks and starts", "server: load app sql | script: load app; start | app: A(I) singleton | sql: Sql:I", "notLoaded app:1"],
  ["reports what all lack", "server: load app | script: load app | app: A(I) | sql: Sql:I", "notLoaded app:1"],
  ["takes files that import each other as one entry", "a: import b; ask I | b: import a; load x y | x: X:I | y: Y:I", "ambiguous a:2"],
  ["keeps apart the commands that one file imports on demand", "cli: import? one; import? two | one: load a; ask I | two: load b; ask I | a: A:I | b: B:I"],
  ["checks a command that is imported on demand", "cli: import? one | one: load; ask I | a: A:I | b: B:I", "ambiguous one:2"],
  ["keeps apart the modules of a library", "a: A:I | b: B:I | c: C(I)"],
  ["checks a library as its index joins it", "index: import a; import b; import c | a: A:I | b: B:I | c: C(I)", "ambiguous c:1"],
  ["finds a cycle among files that nothing joins", "a: A:I(J) | b: B:J(I)", "cycle b:1"],
]);

// prettier-ignore
cases("default namespaces", [
  ["moves what names none", "main: load a namespace=n; ask namespace=n A; ask namespace=m B; ask A | a: A; B namespace=m", "missing main:4"],
  ["follows the first load", "main: load a namespace=n; load; ask namespace=n A; ask B; ask A | a: A | b: B", "missing main:5"],
  ["follows each program", "one: load namespace=n; ask namespace=n A | two: load; ask A; ask namespace=n A | a: A", "missing two:3"],
  ["accepts any if only the run knows", "main: load namespace=?; ask namespace=n A; ask A | a: A"],
  ["accepts either after a load that may not happen", "main: load sometimes namespace=n; load; ask namespace=n A; ask A | a: A"],
  ["accepts either if two files load it", "main: import x; load namespace=n; ask namespace=n A; ask A | x: load | a: A"],
]);

// prettier-ignore
cases("what only the run knows", [
  ["counts `when`, a branch and a function as providers", "ask I; ask J; ask K; A:I when; B:J branch; C:K function"],
  ["never counts them as rivals", "ask I; A:I; B:I when; C:I branch; D:I function"],
  ["warns of their own needs", "load; A(I) when; B(J) branch; C(K) function; D(S) when singleton; S scoped", "missing? main:2", "missing? main:3", "missing? main:4", "captive? main:5"],
  ["fails on such a need where the entry can get nothing else", "load; ask A; A(I) when", "missing main:3"],
  ["accepts a need that another conditional injectable meets", "load; ask A; A(I) when; B:I when; C(J) function; D:J function"],
  ["lets an unknown option be the one asked for", "ask qualifier=a I; ask namespace=n J; ask group=g K; A:I qualifier=?; B:J namespace=?; C:K group=?"],
  ["still applies the options that are known", "ask group=g I; A:I qualifier=?", "missing main:1"],
  ["lets an unknown primary or fallback settle a tie", "ask I; ask J; A:I primary=?; B:I; C:J fallback=?; D:J"],
  ["lets a conditional primary settle a tie", "ask I; A:I; B:I; C:I when primary"],
  ["reports a tie that no condition can settle", "ask I; A:I; B:I; C:I when", "ambiguous main:1"],
  ["lets a conditional injectable displace a fallback that would fail", "ask I; A:I(I) fallback; B:I when"],
  ["accepts a request whose options are not known", "ask dynamic I; ask dynamic J; A:J; B:J"],
  ["counts what is expected or scoped", "ask I; later J; ask qualifier=q I; expect I; scope J", "missing main:3"],
  ["keeps apart what may be loaded into separate containers", "main: containers; load sometimes a; load sometimes b; later I; later J | a: A:I; C:J; D:J | b: B:I", "ambiguous main:5"],
  ["keeps apart what two conditional loads register, and what they import", "main: load sometimes a; load sometimes b; later I | a: A:I | b: import c; X | c: B:I"],
  ["joins what is loaded in any case", "main: load; load sometimes a; later I | a: A:I | b: B:I", "ambiguous main:3"],
  ["warns of what only a resolver could give", "ask I; ask J; ask K?; expect J; resolver", "missing? main:1"],
  ["trusts a package's resolver", "main: import @lib; ask I | @lib: resolver"],
  ["still reports a tie beside a resolver", "ask I; resolver; A:I; B:I", "ambiguous main:1"],
  ["warns of what only a test provides", "main: load; later I; later J | a.test: A:I; override J", "missing? main:2", "missing? main:3"],
  ["fails where the entry is certain to ask for it", "main: load; ask A | a: A(I) | a.test: override I", "missing a:1"],
  ["only warns if a test runs that entry", "main: load; ask I | a.test: import main; override I", "missing? main:2"],
  ["names the file that a test's override makes up for", "main: load a; later I | a: A | b: B:I | a.test: override I", "notLoaded? main:2"],
  ["lets a helper of the tests rely on them", "main: load | helper: later I | a.test: import helper; override I"],
  ["takes a set-up file that overrides for a test", "main: load; later I | setup: override I", "missing? main:2"],
  ["counts an override that the program makes", "main: load; import demo; ask I | demo: override I"],
  ["names no file that a load has only moved to a namespace", "main: load namespace=n; later I; resolver | a: A:I", "missing? main:2"],
  ["counts a test file that the program imports", "main: load; import a.test; ask I | a.test: A:I"],
  ["never counts a test's injectable as a rival", "main: load; ask I | a: A:I | a.test: import main; B:I"],
  ["does not check a test's requests", "main: load | a.test: ask I; A(A)"],
]);

// prettier-ignore
cases("installed packages", [
  ["counts their injectables", "main: import @lib; load; ask I | @lib: A:I"],
  ["counts them as rivals", "main: import @lib; load; ask I; B:I | @lib: A:I", "ambiguous main:3"],
  ["shows what one lacks at the project's request", "main: import @lib; load; ask A | @lib: A(B); B(I)", "missing main:3"],
  ["accepts it when the project provides it", "main: import @lib; load; ask A; C:I | @lib: A(B); B(I)"],
  ["leaves alone what the project does not ask for", "main: import @lib; load; ask A | @lib: A; B(I); C(C); later J"],
  ["shows an inherited request at the project's class", "main: import @lib; load; A extends=Base | @lib: Base(field I) when", "missing main:3"],
]);
