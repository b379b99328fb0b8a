namespace BsnCloud.Storage.Webhooks;

/// <summary>An address that is told of an organization's alerts.</summary>
public sealed class Webhook
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid OrganizationId { get; init; }

    public string Name { get; set; } = "";

    public string Url { get; set; } = "";

    /// <summary>Kept as it is, because signing needs it.</summary>
    public required string Secret { get; init; }

    public IReadOnlyList<string> Events { get; set; } = [];

    /// <summary>The alert kinds that it wants; empty for all.</summary>
    public IReadOnlyList<string> Kinds { get; set; } = [];

    /// <summary>Whether messages hold the patient's name and the caregiver's note.</summary>
    public bool IncludeNames { get; set; }

    public bool Enabled { get; set; } = true;

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it was created or last switched on. Nothing earlier is sent.</summary>
    public DateTimeOffset ActiveSince { get; set; }

    /// <summary>Every change of an alert up to about here has its deliveries, so that a restart knows where to go on.</summary>
    public DateTimeOffset ScannedUntil { get; set; }
}
