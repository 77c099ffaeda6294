import { facts } from "./notation.mjs";

/** Text that means something to a terminal, to HTML, to Mermaid or to Graphviz. */
export const AWKWARD = [
  `a "b" \\N \\" c\\`,
  `</script><img src=x onerror="document.title=1"><!--`,
  "&amp; #35; `x` **y** _z_ $$a$$",
  `"] --> n0 %%{init:{}}%% fa:fa-car`,
  "1. style:#fff; | {a} end",
];

/** A project in which each awkward text is the name, the qualifier and the folder of an injectable. */
export function awkwardProject(texts = AWKWARD) {
  const project = facts(texts.map((_, at) => `ask qualifier=q I; A${at}:I`).join("; "));
  const [{ injectables, requests }] = project.files;
  texts.forEach((text, at) => {
    const injectable = injectables[at];
    Object.assign(injectable, { name: text, at: { ...injectable.at, file: `/app/${text}/a.ts` } });
    injectable.options.qualifier = requests[at].shape.options.qualifier = text;
  });
  return project;
}
