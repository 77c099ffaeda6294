// Sources that say where they must fail: `code; //! 91104 some words of the message`. A line may hold several marks.
import { expect } from "chai";

export function expectMarkedErrors(files, problems) {
  const marks = Object.entries(files).flatMap(([file, text]) =>
    String(text)
      .split("\n")
      .flatMap((line, at) =>
        [...line.matchAll(/\/\/! (\d+) ?((?:(?! \/\/!).)*)/g)].map(([, code, words]) => ({
          place: `${file}:${at + 1} TS${code}`,
          words,
        })),
      ),
  );
  const found = problems.map(({ file, line, code, text }) => ({ place: `${file}:${line} TS${code}`, text }));
  const places = (items) => items.map((item) => item.place).sort();
  expect(places(found), found.map((item) => `${item.place}: ${item.text}`).join("\n")).to.deep.equal(places(marks));
  for (const { place, words } of marks) {
    const texts = found.filter((item) => item.place === place).map((item) => item.text);
    expect(texts.join("\n"), place).to.include(words);
  }
}
