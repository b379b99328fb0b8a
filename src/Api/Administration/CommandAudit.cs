using BsnCloud.Storage;
using BsnCloud.Storage.Audit;

namespace BsnCloud.Api.Administration;

internal static class CommandAudit
{
    /// <summary>Adds an entry in the name of this machine's user to the context's next save.</summary>
    public static void AuditCommand(this BsnDb db, Guid organizationId, string action, string detail, TimeProvider clock) =>
        db.Add(new AuditEntry
        {
            OrganizationId = organizationId,
            At = clock.GetUtcNow(),
            Actor = $"bsn admin ({Environment.UserName})",
            Action = action,
            Detail = detail,
        });
}
