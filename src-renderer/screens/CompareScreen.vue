<template>
  <PageFrame title="Compare" />
</template>

<script setup lang="ts">
import PageFrame from '../components/PageFrame.vue';
</script>
