<template>
  <p id="badges">{{ labels }}</p>
  <p id="key">{{ key }}</p>
  <Greeting :name="1" />
  <Options />
  <button @click="fail">Fail</button>
</template>

<script setup lang="ts">
import { injectMultiple, typeKey } from "typewire";
import type { Badge } from "./badge";
import Greeting from "./components/Greeting.vue";
import Options from "./components/Options.vue";
import type { Greeter } from "./greeter";

const labels = injectMultiple<Badge>()
  .map(({ label }) => label)
  .sort()
  .join();
const key = typeKey<Greeter>().id;

function fail(): never {
  throw new Error("On purpose");
}
</script>

<style scoped>
p {
  color: green;
}
</style>
