// Android shows notifications only through a service worker. This one caches nothing, so no page can come from a stale copy.
self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(
    self.clients.matchAll({ type: 'window', includeUncontrolled: true }).then(([page]) => page?.focus() ?? self.clients.openWindow('/')),
  );
});
