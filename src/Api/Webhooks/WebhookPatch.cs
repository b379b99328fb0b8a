using System.Text.Json.Serialization;
using BsnCloud.Alerting.Rules;
using BsnCloud.Alerting.Webhooks;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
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
    private const int LongestUrl = 2000;

    public void ApplyTo(Webhook webhook, TargetRule targets, DateTimeOffset now)
    {
        var isNew = webhook.Url.Length == 0;
        var isSwitchedOn = Enabled == true && !webhook.Enabled;
        if (isNew || isSwitchedOn)
        {
            webhook.ActiveSince = now;
            webhook.ScannedUntil = now;
        }

        if (isNew || Url is not null)
        {
            var url = Field.Text(Url, "url", LongestUrl);
            webhook.Url = targets.Require(url).AbsoluteUri;
        }

        if (Field.OptionalText(Name, "name") is { } name)
        {
            webhook.Name = name;
        }
        else if (isNew)
        {
            webhook.Name = new Uri(webhook.Url).Host;
        }

        ApplyChoicesTo(webhook);
        webhook.IncludeNames = IncludeNames ?? webhook.IncludeNames;
        webhook.Enabled = Enabled ?? webhook.Enabled;
    }

    private static List<string> Choices(IReadOnlyList<string> given, string name, IReadOnlyList<string> allowed) =>
        [.. given.Select(choice => Field.OneOf(choice, name, allowed)).Distinct()];

    private void ApplyChoicesTo(Webhook webhook)
    {
        if (Events is { Count: 0 })
        {
            throw new InputException("'events' must name at least one event.");
        }

        if (Events is not null)
        {
            webhook.Events = Choices(Events, "events", WebhookEvents.All);
        }

        if (Kinds is not null)
        {
            webhook.Kinds = Choices(Kinds, "kinds", AlertRules.Kinds);
        }
    }
}
