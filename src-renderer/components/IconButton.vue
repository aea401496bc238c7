<template>
  <NButton quaternary circle size="small" :aria-label="label" :title="label">
    <component :is="icon" :size="15" />
  </NButton>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
</script>
