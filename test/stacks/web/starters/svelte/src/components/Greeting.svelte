<script lang="ts" generics="T extends string | number">
  const { name }: { name: T } = $props();
  const greeter = inject<Greeter>();
</script>

<script module lang="ts">
  import { inject, injectable } from "typewire";

  export interface Greeter {
    greet(name: unknown): string;
  }

  @injectable
  export class Polite implements Greeter {
    greet = (name: unknown) => `Hello, ${name}`;
  }
</script>

<p id="greeting">{greeter.greet(name)}</p>
