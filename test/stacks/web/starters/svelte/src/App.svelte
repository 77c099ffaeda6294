<script lang="ts">
  import { injectMultiple, typeKey } from "typewire";
  import type { Badge } from "./badge";
  import Greeting from "./components/Greeting.svelte";
  import Options from "./components/Options.svelte";
  import type { Greeter } from "./greeter";

  const labels = $derived(injectMultiple<Badge>().map(({ label }) => label).sort().join());
  const key = typeKey<Greeter>().id;

  function fail(): never {
    throw new Error("On purpose");
  }
</script>

<p id="badges">{labels}</p>
<p id="key">{key}</p>
<Greeting name={1} />
<Options />
<button onclick={fail}>Fail</button>

<style>
  p {
    color: green;
  }
</style>
