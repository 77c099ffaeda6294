<script lang="ts">
import { inject } from "typewire";
import { defineComponent } from "vue";
import type { Shelf } from "../badges/shelf";

export default defineComponent({ data: () => ({ labels: inject<Shelf>().labels }) });
</script>

<template>
  <p id="shelf">{{ labels }}</p>
</template>
