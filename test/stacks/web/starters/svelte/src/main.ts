import { mount } from "svelte";
import App from "./App.svelte";
import "./container";

export default mount(App, { target: document.getElementById("app")! });
