using BsnCloud.Storage;
using BsnCloud.Storage.Audit;

namespace BsnCloud.Cli.Admin;

internal static class CommandAudit
{
    /// <summary>Adds an audit entry to the context's next save.</summary>
    public static void Audit(this BsnDb db, Guid organizationId, string action, string detail) => db.Add(new AuditEntry
    {
        OrganizationId = organizationId,
        At = DateTimeOffset.UtcNow,
        Actor = $"bsn admin ({Environment.UserName})",
        Action = action,
        Detail = detail,
    });
}
