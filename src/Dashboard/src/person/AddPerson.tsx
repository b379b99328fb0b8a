import { UserPlus } from 'lucide';
import { useLocation } from 'preact-iso';
import { post } from '../api/client';
import { pageOf, type Person } from '../api/people';
import { Entries } from '../ui/Entries';
import { FormButton } from '../ui/FormButton';
import { detailsOf, PersonFields } from './PersonFields';

export function AddPerson() {
  const { route } = useLocation();
  async function add(form: Entries) {
    const { id } = await post<Person>('/subjects', detailsOf(form));
    route(pageOf(id));
  }

  return (
    <FormButton title="Add a person" text="Add person" icon={UserPlus} class="primary" submit="Add" onSubmit={add}>
      <PersonFields />
    </FormButton>
  );
}
