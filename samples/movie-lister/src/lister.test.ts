import assert from "node:assert/strict";
import { it } from "node:test";
import { inject, loadInjectionContainer } from "typewire";
import { isolate, override } from "typewire/testing";
import type { MovieLister } from "./lister.js";
import type { MovieFinder } from "./movie.js";

loadInjectionContainer();

const alien = { title: "Alien", year: 1979, director: "Ridley Scott" };
const stalker = { title: "Stalker", year: 1979, director: "Andrei Tarkovsky" };
const solaris = { title: "Solaris", year: 1972, director: "Andrei Tarkovsky" };

it("finds movies by director", () =>
  isolate(() => {
    override<MovieFinder>({ findAll: () => [alien, stalker, solaris] });
    assert.deepEqual(inject<MovieLister>().directedBy("Andrei Tarkovsky"), [stalker, solaris]);
  }));

it("finds movies by year", () =>
  isolate(() => {
    override<MovieFinder>({ findAll: () => [alien, stalker, solaris] });
    assert.deepEqual(inject<MovieLister>().releasedIn(1979), [alien, stalker]);
    assert.deepEqual(inject<MovieLister>().releasedIn(1980), []);
  }));
