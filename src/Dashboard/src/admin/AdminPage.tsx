import type { ComponentType } from 'preact';
import { isAdmin } from '../session/session';
import { NotFound } from '../shell/NotFound';
import { PageHead, Tabs, usePageTitle } from '../ui/layout';
import { AuditLog } from './AuditLog';
import { Gateways } from './Gateways';
import { Keys } from './Keys';
import { People } from './People';
import { Staff } from './Staff';
import { Wards } from './Wards';
import { Webhooks } from './Webhooks';

const SECTIONS: [path: string, name: string, ComponentType][] = [
  ['', 'People', People],
  ['wards', 'Wards', Wards],
  ['staff', 'Staff', Staff],
  ['gateways', 'Gateways', Gateways],
  ['keys', 'Keys', Keys],
  ['webhooks', 'Webhooks', Webhooks],
  ['audit', 'Audit log', AuditLog],
];

export function AdminPage({ section = '' }: { section?: string }) {
  usePageTitle('Administration');
  const Section = SECTIONS.find(([path]) => path === section)?.[2];
  if (!isAdmin.value) return <NotFound>This page is for administrators.</NotFound>;
  if (!Section) return <NotFound />;
  return (
    <>
      <PageHead title="Administration" />
      <Tabs label="Administration" links={SECTIONS.map(([path, name]) => [path ? `/admin/${path}` : '/admin', name])} />
      <Section />
    </>
  );
}
