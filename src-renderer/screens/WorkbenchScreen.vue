<template>
  <PageFrame title="Workbench" />
</template>

<script setup lang="ts">
import PageFrame from '../components/PageFrame.vue';
</script>
