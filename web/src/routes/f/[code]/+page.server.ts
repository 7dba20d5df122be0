export { loadSaved as load } from '$lib/share/load-saved.server';
