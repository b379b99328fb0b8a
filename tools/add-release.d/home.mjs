// Sets up a care home over REST, with something in every table.
import { Api } from "./bsn.mjs";

export const CAREGIVER = { email: "carer@example.org", password: "a password of a simulated home" };

export async function furnish(api, webhookUrl) {
  const ward = await api.post("wards", { name: "West" });
  await api.patch(`wards/${ward.id}`, { name: "West wing" });
  const user = await api.post("users", { name: "Carer", role: "caregiver", wards: [ward.id], ...CAREGIVER });
  await api.patch(`users/${user.id}`, { name: "Zoë Carer" });
  const webhook = await api.post("webhooks", { url: webhookUrl, name: "Pager", kinds: ["fall"], includeNames: true });
  await addSubjects(api, ward);

  const gateway = await api.post("keys", { name: "Gateway", role: "gateway" });
  const reader = await api.post("keys", { name: "Hospital", role: "reader" });
  const revoked = await api.post("keys", { name: "Lost", role: "reader" });
  await api.send("DELETE", `keys/${revoked.id}`);
  const phone = await api.post("subjects/elm/phone", { placement: "waist", hours: 12 });
  await Api.withKey(api.url, gateway.key).post("gateway/health", { version: "1.2.3", uptimeSeconds: 3600, problems: ["A loose cable."] });

  return { webhook, keys: { gateway: gateway.key, reader: reader.key, revoked: revoked.key, phone: phone.key } };
}

async function addSubjects(api, ward) {
  await api.post("subjects", { id: "alder", name: "Åsa Alder", timeZone: "Europe/Berlin" });
  await api.patch("subjects/alder", {
    ward: ward.id,
    room: "12",
    identifiers: [{ system: "https://hospital.example/mrn", value: "4711" }],
    monitoring: { longLieMinutes: 10, noDataSeconds: 120, notWornMinutes: 7, lowBatteryLevel: 0.2 },
  });

  await api.post("subjects", { id: "birch" });
  await api.post("subjects", { id: "cedar", name: "Mrs Cedar" });
  await api.post("subjects/cedar/discharge");

  await api.post("subjects", {
    id: "elm",
    name: "Mr Elm",
    mounting: "y,-x,z",
    nodes: [{ node: "imu-7", placement: "left_thigh", mounting: "auto" }],
    monitoring: {
      turnEveryMinutes: 120,
      inactivityMinutes: 90,
      inactivityHours: { from: "08:00", to: "20:00" },
      bedExit: { from: "22:00", to: "06:00" },
    },
  });
  await api.post("subjects/elm/pause", { minutes: 600, reason: "Away" });
}
