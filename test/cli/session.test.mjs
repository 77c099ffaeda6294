import { sessions } from "./sessions.mjs";

describe("a session on TypeScript 5.9", () => sessions("5.9"));
