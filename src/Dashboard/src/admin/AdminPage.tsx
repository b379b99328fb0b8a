import type { ComponentType } from 'preact';
import { isAdmin } from '../session/session';
import { NotFound } from '../shell/NotFound';
import { PageHead, Tabs } from '../ui/layout';
import { usePageTitle } from '../ui/pageTitle';
import { AuditLog } from './AuditLog';
import { Gateways } from './Gateways';
import { Keys } from './Keys';
import { People } from './People';
import { Staff } from './Staff';
import { Wards } from './Wards';
import { Webhooks } from './Webhooks';

const SECTIONS: { path: string; name: string; Content: ComponentType }[] = [
  { path: '', name: 'People', Content: People },
  { path: 'wards', name: 'Wards', Content: Wards },
  { path: 'staff', name: 'Staff', Content: Staff },
  { path: 'gateways', name: 'Gateways', Content: Gateways },
  { path: 'keys', name: 'Keys', Content: Keys },
  { path: 'webhooks', name: 'Webhooks', Content: Webhooks },
  { path: 'audit', name: 'Audit log', Content: AuditLog },
];

const hrefOf = (path: string) => (path ? `/admin/${path}` : '/admin');

export function AdminPage({ section = '' }: { section?: string }) {
  usePageTitle('Administration');
  const Section = SECTIONS.find(({ path }) => path === section)?.Content;
  if (!isAdmin.value) {
    return <NotFound>This page is for administrators.</NotFound>;
  }
  if (!Section) {
    return <NotFound />;
  }
  return (
    <>
      <PageHead title="Administration" />
      <Tabs label="Administration" links={SECTIONS.map(({ path, name }) => [hrefOf(path), name])} />
      <Section />
    </>
  );
}
