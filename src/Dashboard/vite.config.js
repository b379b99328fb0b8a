import { defineConfig } from 'vite';

const service = 'http://127.0.0.1:5080';

export default defineConfig({
  logLevel: 'warn',
  // The content security policy allows no data: addresses.
  build: { assetsInlineLimit: 0 },
  server: { proxy: { '/api': { target: service }, '/hubs': { target: service, ws: true } } },
});
