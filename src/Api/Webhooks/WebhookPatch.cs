using System.Text.Json.Serialization;
using BsnCloud.Alerting.Webhooks;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Storage.Webhooks;

namespace BsnCloud.Api.Webhooks;

/// <summary>A new webhook, which needs only <see cref="Url"/>, or the fields to change. Null leaves a field as it is.</summary>
/// <param name="Events">By default all four.</param>
/// <param name="Kinds">Alert kinds; empty, the default, for all.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record WebhookPatch(
    string? Url = null,
    string? Name = null,
    IReadOnlyList<string>? Events = null,
    IReadOnlyList<string>? Kinds = null,
    bool? IncludeNames = null,
    bool? Enabled = null)
{
    public void ApplyTo(Webhook webhook, TargetRule targets, DateTimeOffset now)
    {
        var isNew = webhook.Url.Length == 0;
        if (isNew || (Enabled == true && !webhook.Enabled))
        {
            webhook.ActiveSince = webhook.ScannedUntil = now;
        }

        webhook.Url = isNew || Url is not null ? targets.Require(Field.Text(Url, "url", longest: 2000)).AbsoluteUri : webhook.Url;
        webhook.Name = Field.OptionalText(Name, "name") ?? (isNew ? new Uri(webhook.Url).Host : webhook.Name);
        webhook.Events = Events is { Count: 0 }
            ? throw new InputException("'events' must name at least one event.")
            : Choices(Events, "events", WebhookEvents.All) ?? webhook.Events;
        webhook.Kinds = Choices(Kinds, "kinds", AlertKind.All) ?? webhook.Kinds;
        webhook.IncludeNames = IncludeNames ?? webhook.IncludeNames;
        webhook.Enabled = Enabled ?? webhook.Enabled;
    }

    private static List<string>? Choices(IReadOnlyList<string>? given, string name, IReadOnlyList<string> allowed) =>
        given?.Select(choice => Field.OneOf(choice, name, allowed)).Distinct().ToList();
}
