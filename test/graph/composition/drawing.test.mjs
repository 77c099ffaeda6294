import { expect } from "chai";
import { checked, projectOf } from "../checked.mjs";
import { injectablesAt, render } from "../notation.mjs";

const MAIN = `loadInjectionContainer();
class User { u = 1 } interface Repo<T> {} interface Codec<T> {} interface Tax {} interface Reader {} interface Tx {}
@injectable({ singleton: true }) class SqlRepo<T> implements Repo<T> { constructor(codec: Codec<T>, key: TypeKey<T>) {} }
@injectable class Json<T> implements Codec<T> {}
@injectable({ wraps: true, order: 2 }) class Timed<T> implements Repo<T> { constructor(timed: Repo<T>) {} }
@injectable({ wraps: true }) class Cached implements Repo<User> { constructor({ cached, disk }: { cached: Repo<User>; disk: Disk }) {} }
@injectable({ qualifier: "de" }) class De implements Tax {}
@injectable class Disk {}
injectableAlias<Reader, Disk>();
@injectable class Upload { constructor(name: Given<string>) {} }
injectableResource(function* begin(): Generator<Tx> { yield {}; });
@injectable class Idle<T> implements Codec<Set<T>> {}
@injectable class App {
  constructor(users: Repo<User>, taxes: Keyed<Tax>, upload: Provider<Upload, [string]>, { reader, tx }: { reader: Reader; tx: Tx }) {}
}`;

describe("composition", () => {
  let facts, text;
  before(() => {
    const project = projectOf({ "src/main.ts": MAIN });
    const result = checked(project);
    expect(result.listed).to.deep.equal([]);
    ({ facts } = result);
    text = project.read("src/main.ts");
  });

  it("is drawn with a node for each closed type and each use of a wrapper", () => {
    expect(render(facts, "tree")).to.equal(`Idle  transient, generic  src/main.ts:12

App  transient  src/main.ts:13
├─ Repo<User> → Timed<User>  singleton, wraps Repo<User>  src/main.ts:5
│  └─ Repo<User> → Cached  singleton, wraps Repo<User>  src/main.ts:6
│     ├─ Repo<User> → SqlRepo<User>  singleton  src/main.ts:3
│     │  └─ Codec<User> → Json<User>  transient  src/main.ts:4
│     └─ disk: Disk → Disk  transient  src/main.ts:8
├─ Tax by qualifier → De  transient, qualifier "de"  src/main.ts:7
├─ Upload given string (Provider) → Upload  transient, given name  src/main.ts:10
├─ reader: Reader → Reader  alias of Disk  src/main.ts:9
│  └─ Disk  transient  src/main.ts:8
└─ tx: Tx → begin  transient, resource  src/main.ts:11
`);
  });

  it("is drawn in every format, and found by the name of a generic", () => {
    for (const format of ["mermaid", "dot", "json", "html"]) {
      const drawn = render(facts, format);
      for (const words of ["SqlRepo", "wraps Repo", "alias of Disk", "by qualifier", "given name", "resource"]) {
        expect(drawn, format).to.include(words);
      }
    }
    const { nodes, focus } = JSON.parse(render(facts, "json", { focus: "SqlRepo" }));
    expect(nodes.filter(({ id }) => focus.includes(id)).map(({ name }) => name)).to.deep.equal(["SqlRepo<User>"]);
  });

  it("leads from each request to its definitions", () => {
    const at = (words, member) =>
      injectablesAt(facts, facts.files[0].file, text.indexOf(words) + 1, member).map(({ name }) => name);
    expect(at("users:")).to.deep.equal(["SqlRepo", "Cached", "Timed"]);
    expect(at("codec:")).to.deep.equal(["Json"]);
    expect(at("timed:")).to.deep.equal(["SqlRepo"]);
    expect(at("cached,", "cached")).to.deep.equal(["SqlRepo"]);
    expect(at("disk }", "disk")).to.deep.equal(["Disk"]);
    expect(at("taxes:")).to.deep.equal(["De"]);
    expect(at("upload:")).to.deep.equal(["Upload"]);
    expect(at("reader,", "reader")).to.deep.equal(["Disk", "Reader"]);
    expect(at("tx }", "tx")).to.deep.equal(["begin"]);
    expect(at("injectableAlias<")).to.deep.equal(["Disk"]);
  });
});
