import { greeter } from "../src";

greeter();
