<template>
  <article ref="article" class="card" tabindex="0" :aria-label="page.title">
    <div ref="text" class="text" />
  </article>
</template>

<script setup lang="ts">
import { onMounted, useTemplateRef, watch } from 'vue';
import { renderPage, type Page } from './manual';

const { page, anchor } = defineProps<{ page: Page; anchor: string }>();
const article = useTemplateRef('article');
const text = useTemplateRef('text');

function showAnchor(): void {
  const heading = anchor && text.value?.querySelector(`#${CSS.escape(anchor)}`);
  if (heading) heading.scrollIntoView();
  else article.value?.scrollTo(0, 0);
}

onMounted(async () => {
  text.value?.replaceChildren(renderPage(page));
  // The link that led here has gone, and the keys should scroll the page.
  if (document.activeElement === document.body) article.value?.focus({ preventScroll: true });
  if (!anchor) return;
  // Pictures and the typeface move the headings as they arrive.
  const pictures = [...(text.value?.querySelectorAll('img') ?? [])];
  await Promise.allSettled([document.fonts.ready, ...pictures.map((picture) => picture.decode())]);
  showAnchor();
});
watch(() => anchor, showAnchor);
</script>

<style scoped>
article {
  padding: 10px 32px 32px;
  overflow-y: auto;
  outline-offset: -2px;
}

.text {
  max-width: 900px;
  margin: 0 auto;
  font-size: 14.5px;
  line-height: 1.6;
}

.text :deep(:is(p, ul, ol, pre, table, blockquote)) {
  margin: 14px 0;
}

.text :deep(li + li) {
  margin-top: 4px;
}

.text :deep(:is(h2, h3, h4)) {
  margin: 28px 0 8px;
  font-size: 15px;
  scroll-margin-top: 16px;
}

.text :deep(h2) {
  padding-bottom: 4px;
  border-bottom: 1px solid var(--line);
  font-size: 17px;
}

.text :deep(a) {
  text-decoration: underline;
  text-underline-offset: 2px;
}

.text :deep(code) {
  font: 0.88em var(--mono);
}

.text :deep(:not(pre) > code) {
  padding: 1px 4px;
  border-radius: 4px;
  background: var(--page);
}

.text :deep(pre) {
  padding: 12px 14px;
  overflow-x: auto;
  border-radius: 8px;
  background: var(--page);
  line-height: 1.45;
}

.text :deep(blockquote) {
  padding-left: 14px;
  border-left: 3px solid var(--line);
  color: var(--muted);
}

.text :deep(img) {
  max-width: 100%;
  border: 1px solid var(--line);
  border-radius: 8px;
}

/* A drawing may have dark lines and no background. In a <picture>, it has a dark twin. */
.text :deep(:not(picture) > img) {
  background: white;
}

.text :deep(table) {
  display: block;
  overflow-x: auto;
  border-collapse: collapse;
  font-size: 13.5px;
  font-variant-numeric: tabular-nums;
  line-height: 1.45;
}

.text :deep(:is(th, td)) {
  padding: 7px 16px 7px 0;
  border-bottom: 1px solid var(--line);
  vertical-align: top;
}

.text :deep(th) {
  color: var(--muted);
  font-weight: 500;
}

.text :deep(th:not([align])) {
  text-align: left;
}
</style>
