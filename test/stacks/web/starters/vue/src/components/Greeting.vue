<script setup lang="ts" generic="T extends string | number">
const { name } = defineProps<{ name: T }>();
const greeter = inject<Greeter>();
</script>

<script lang="ts">
import { inject, injectable } from "typewire";

export interface Greeter {
  greet(name: unknown): string;
}

@injectable
export class Polite implements Greeter {
  greet = (name: unknown) => `Hello, ${name}`;
}
</script>

<template>
  <p id="greeting">{{ greeter.greet(name) }}</p>
</template>
