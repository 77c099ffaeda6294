export type { Greeter } from "./components/Greeting.svelte";
