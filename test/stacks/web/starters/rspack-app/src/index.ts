import { inject } from "typewire";
import type { Shelf } from "./badges/shelf";
import "./container";

document.body.innerHTML = `<p id="badges">${inject<Shelf>().labels}</p>`;
