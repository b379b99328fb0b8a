using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Access;

public static class OrganizationStore
{
    private const int LongestName = 200;

    /// <summary>Finds the organization of that name, or creates it. Safe when several processes do so at once.</summary>
    public static async Task<Organization> EnsureOrganizationAsync(this BsnDb db, string name, CancellationToken cancellation)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new InputException($"An organization's name must be 1 to {LongestName} characters on one line.");
        }

        await db.Database.ExecuteSqlAsync(
            $"insert into organizations (id, name) values ({Guid.CreateVersion7()}, {name}) on conflict do nothing", cancellation);
        return await db.Organizations.AsNoTracking().SingleAsync(organization => organization.Name == name, cancellation);
    }
}
