using System.Collections.Concurrent;
using BsnCloud.Api.Access;
using BsnCloud.Storage.Audit;

namespace BsnCloud.Api.Audit;

/// <summary>
/// An open screen repeats a few reads by itself, up to once a second, and would bury the log. Of those, one in five minutes
/// is recorded for each sign-in and subject. Reads with a key or token are all recorded.
/// </summary>
internal sealed class ScreenPolls
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(5);
    private static readonly string[] Polled = ["GetSignal", "ListSubjects", "ListAlerts", "ListWards"];

    private Recorded recorded = new(0, []);

    public bool IsRepeat(AuditEntry entry, Grant? grant)
    {
        if (grant?.Credential.Kind != CredentialKind.Session || entry.Status != 200 || !Polled.Contains(entry.Action))
        {
            return false;
        }

        var window = entry.At.UtcTicks / Window.Ticks;
        var current = recorded is var last && last.Window == window ? last : recorded = new(window, []);
        return !current.Reads.TryAdd((grant.Credential.Id, entry.Action, entry.Subject), true);
    }

    private sealed record Recorded(long Window, ConcurrentDictionary<(string Session, string Action, string? Subject), bool> Reads);
}
