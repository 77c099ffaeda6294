import { createApp } from "vue";
import App from "./App.vue";
import "./container";

createApp(App).mount("#app");
