import { Download } from 'lucide';
import { address, type Query } from '../api/client';
import { Icon } from './Icon';

export function DownloadLink({ path, query, children }: { path: string; query?: Query; children: string }) {
  return (
    <a class="button" href={address(path, query)} download>
      <Icon of={Download} /> {children}
    </a>
  );
}
