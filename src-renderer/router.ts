import { createRouter, createWebHashHistory } from 'vue-router';

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: () => import('./screens/StartScreen.vue') },
    { path: '/experiments/:id?', component: () => import('./screens/EditorScreen.vue'), props: true },
    { path: '/runs', component: () => import('./screens/RunsScreen.vue') },
    { path: '/runs/:id', component: () => import('./screens/RunScreen.vue'), props: true },
    { path: '/runs/:id/inspector', component: () => import('./screens/InspectorScreen.vue'), props: true },
    { path: '/compare', component: () => import('./screens/CompareScreen.vue') },
    { path: '/workbench', component: () => import('./screens/WorkbenchScreen.vue') },
    { path: '/settings', component: () => import('./screens/SettingsScreen.vue') },
    { path: '/help/:name(.*)?', component: () => import('./help/HelpScreen.vue'), props: true },
    { path: '/:unknown(.*)', redirect: '/' },
  ],
});

export const compareRoute = (ids: string[]) => ({ path: '/compare', query: { run: ids } });

export const runRoute = (id: string) => `/runs/${encodeURIComponent(id)}`;
