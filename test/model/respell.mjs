// Changes how a project is spelled and nothing of what it means: comments, braces, and the names of locals and methods.
import path from "node:path";
import ts from "typescript";

/** Words that a reader of source text might take for code. */
const COMMENTS = [
  "if",
  "new Date()",
  "return",
  "a?.b || c",
  "await inject<Nothing>()",
  "class X {}",
  "require.main",
  ".get(",
];
/** Names that mean something on the platform's objects. */
const METHODS = [
  "listen",
  "emit",
  "run",
  "map",
  "forEach",
  "push",
  "get",
  "on",
  "each",
  "from",
  "call",
  "apply",
  "replace",
];

function programOf(project) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), {}, ts.sys);
  return ts.createProgram({ rootNames: fileNames, options });
}

function nodesOf(file) {
  const nodes = [file];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

const isLocal = (node) =>
  ts.isVariableDeclaration(node) &&
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export) &&
  !node.type &&
  // The name of a variable is also that of the function or class in it, and may be the qualifier of a request.
  !(node.initializer && (ts.isFunctionLike(node.initializer) || ts.isClassLike(node.initializer)));

/** For the files of one program, the new text of each identifier that is renamed. */
function renames(checker, files, random) {
  const identifiers = files.flatMap(nodesOf).filter(ts.isIdentifier);
  const declarationsOf = (node) => checker.getSymbolAtLocation(node)?.declarations ?? [];
  const free = METHODS.filter((name) => !identifiers.some(({ text }) => text === name));
  const renamed = new Map();
  for (const name of new Set(identifiers.map(({ text }) => text))) {
    const same = identifiers.filter(({ text }) => text === name);
    const declarations = same.flatMap(declarationsOf);
    const own = declarations.length > 0 && declarations.every((node) => files.includes(node.getSourceFile()));
    const isMethod = (node) =>
      ts.isMethodSignature(node) || (ts.isMethodDeclaration(node) && ts.isClassLike(node.parent));
    let other;
    if (own && declarations.every(isMethod) && name !== "then") [other] = free.splice(random.below(free.length), 1);
    else if (own && declarations.every(isLocal)) other = `${random.pick(["$", "iffy", "renew"])}${renamed.size}`;
    if (other) for (const node of same) renamed.set(node, other);
  }
  return renamed;
}

function respelled(file, renamed, random) {
  const insertions = [];
  const around = (node, before, after) => insertions.push([node.getStart(), before, 1], [node.end, after, 0]);
  for (const node of nodesOf(file)) {
    if (ts.isArrowFunction(node) && !ts.isBlock(node.body) && random.chance(0.6))
      around(node.body, "{ return (", "); }");
    if (ts.isIfStatement(node) && !ts.isBlock(node.thenStatement) && random.chance(0.6))
      around(node.thenStatement, "{ ", " }");
    if (renamed.has(node)) insertions.push([node.getStart(), renamed.get(node), 3, node.end]);
    const takesComment =
      ts.isStatement(node) || ts.isCallExpression(node) || (ts.isIdentifier(node) && !ts.isJSDoc(node.parent));
    if (takesComment && random.chance(0.2)) insertions.push([node.getStart(), `/* ${random.pick(COMMENTS)} */`, 2]);
  }
  // Of two wrappers that end together, the inner one was found later and closes first.
  const ordered = insertions
    .map((item, at) => [...item.slice(0, 3), item[3], at])
    .sort((a, b) => a[0] - b[0] || a[2] - b[2] || (a[2] ? a[4] - b[4] : b[4] - a[4]));
  let [text, from] = ["", 0];
  for (const [position, inserted, , end = position] of ordered)
    [text, from] = [text + file.text.slice(from, position) + inserted, end];
  return text + file.text.slice(from);
}

/** The new text of each source file. Each folder of src/ is a program of its own. */
export function respell(project, random) {
  const program = programOf(project);
  const byFolder = new Map();
  for (const file of program.getRootFileNames().map((name) => program.getSourceFile(name))) {
    const [, folder] = path.relative(project.directory, file.fileName).split(path.sep);
    byFolder.set(folder, [...(byFolder.get(folder) ?? []), file]);
  }
  return Object.fromEntries(
    [...byFolder.values()].flatMap((files) => {
      const renamed = renames(program.getTypeChecker(), files, random);
      return files.map((file) => [path.relative(project.directory, file.fileName), respelled(file, renamed, random)]);
    }),
  );
}
