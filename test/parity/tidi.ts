import assert from "node:assert/strict";
import { it } from "node:test";
import { autowired, inject, injectableFactory, injectableValue, withScope, type Autowired } from "typewire";

interface Locale {
  readonly tag: string;
}
interface Journal {
  write(line: string): void;
}

const events: string[] = [];

injectableValue<Locale>({ tag: "en" });
injectableFactory(
  (): Journal => {
    events.push("open");
    return { write: (line) => events.push(line) };
  },
  { scoped: true, dispose: () => events.push("close") },
);

it("fills marked parameters, and keywords in an options object", () => {
  const positional = autowired((text: string, locale: Autowired<Locale>) => `${text}:${locale.tag}`);
  assert.deepEqual([positional("a"), positional("a", { tag: "de" })], ["a:en", "a:de"]);

  const keywords = ({ text = "a", locale = inject<Locale>() } = {}): string => `${text}:${locale.tag}`;
  assert.deepEqual([keywords({ text: "b" }), keywords({ locale: { tag: "de" } })], ["b:en", "a:de"]);
});

it("opens and closes a provider around one call, also one that fails", () => {
  const record = autowired((line: string, journal: Autowired<Journal>) => {
    if (!line) throw new Error("empty line");
    journal.write(line);
  });
  withScope(() => record("paid"));
  assert.throws(() => withScope(() => record("")), /empty line/);
  assert.deepEqual(events, ["open", "paid", "close", "open", "close"]);
});

it("fills the fields of a record", () => {
  @autowired
  class Invoice {
    constructor(
      readonly total: number,
      readonly locale: Autowired<Locale> = inject(),
    ) {}
  }
  assert.deepEqual({ ...new Invoice(5) }, { total: 5, locale: { tag: "en" } });
  assert.equal(new Invoice(5, { tag: "de" }).locale.tag, "de");
});
