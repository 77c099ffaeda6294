<script lang="ts">
  import { readable } from "svelte/store";
  import { Cabinet } from "./cabinet.svelte";

  const cabinet = readable(new Cabinet());
  // svelte-ignore legacy_mode_deprecated
  $: labels = $cabinet.labels;
</script>

<p id="shelf">{labels}</p>
