import { createRequire } from "node:module";
import type express from "express";

/** Express 4, with the types of 5: what the tests use of it is the same. */
export const express4: typeof express = createRequire(import.meta.url)("express-4");
