namespace BsnCloud.Storage.Audit;

/// <summary>Who did what. It names a subject by id alone and refers to no other row, so it outlives erasure.</summary>
public sealed class AuditEntry
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid OrganizationId { get; init; }

    public required DateTimeOffset At { get; init; }

    /// <summary>A person's e-mail address, a key's name and prefix, or a token's subject.</summary>
    public required string Actor { get; init; }

    public required string Action { get; init; }

    public string? Subject { get; init; }

    public string? Detail { get; init; }

    /// <summary>The HTTP status of the answer; null for a command.</summary>
    public int? Status { get; init; }

    public string? Address { get; init; }
}
