<script lang="ts">
  import { readable } from "svelte/store";
  import { Cabinet } from "./cabinet.svelte";

  const cabinet = readable(new Cabinet());
  $: labels = $cabinet.labels;
</script>

<p id="shelf">{labels}</p>
