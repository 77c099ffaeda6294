import { expect } from "chai";
import { Project, scratchFolder } from "../support/project.mjs";
import { sampleFiles } from "../support/samples.mjs";

const OUTPUT = `[Transaction] committed
[Add<Customer>] done
[Transaction] committed
[Add<Account>] done
[Transaction] committed
[Add<Account>] done
[Pay] done
[Pay] done
[Transaction] committed
[Transfer] done
[Pay] done
[Pay] failed
[Transaction] rolled back
[Transfer] failed
Refused: There is no account holiday.
[Transaction] committed
current: 700
savings: 300
`;

describe("samples/command-bus", () => {
  let project;

  before(() => {
    project = new Project(scratchFolder()).write(sampleFiles("command-bus"));
    expect(project.tspc()).to.deep.equal({ status: 0, stdout: "", stderr: "" });
  });

  it("logs each command, and rolls a failed transfer back whole", () => {
    expect(project.node(["dist/main.js"])).to.deep.equal({ status: 0, stdout: OUTPUT, stderr: "" });
  });

  it("keeps what it has committed to a file", () => {
    const run = () => project.node(["dist/main.js"], { env: { BANK_DB: "bank.db" } }).stdout;
    expect(run()).to.equal(OUTPUT);
    expect(run()).to.include("Refused: c1 is there already.").and.include("current: 400\nsavings: 600\n");
  });
});
