export type { Greeter } from "./components/Greeting.vue";
