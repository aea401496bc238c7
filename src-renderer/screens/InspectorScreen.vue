<template>
  <PageFrame title="Inspector" />
</template>

<script setup lang="ts">
import PageFrame from '../components/PageFrame.vue';
</script>
