import { log } from "../contracts.js";

log.push("plain.ts");
