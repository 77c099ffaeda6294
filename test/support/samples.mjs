import path from "node:path";
import { readFolder, root } from "./project.mjs";

/** The sources of a sample, without what a build in the checkout has left there. */
export function sampleFiles(name) {
  const files = Object.entries(readFolder(path.join(root, "samples", name)));
  return Object.fromEntries(files.filter(([file]) => !/(^|\/)(dist|node_modules)\/|\.tsbuildinfo$/.test(file)));
}

export const shopOutput = `Green tea, Teapot: 32.00, paid by card
Cup: 9.00, not charged (sandbox)
(connecting to the mail server)
Mail to orders@example.com: Teapot, Cup, Cup, Cup: 54.00, invoiced, due in 30 days
`;
