import { computed, signal } from '@preact/signals';
import { preference } from '../ui/preference';

/** `light`, `dark`, or empty to follow the device. */
export const theme = preference('theme');

export function chooseTheme(name: string) {
  theme.value = name;
}

const device = matchMedia('(prefers-color-scheme: dark)');
const deviceIsDark = signal(device.matches);
device.onchange = () => {
  deviceIsDark.value = device.matches;
};

export const isDark = computed(() => (theme.value ? theme.value === 'dark' : deviceIsDark.value));

isDark.subscribe((dark) => {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
});
