using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Access;

/// <summary>Reads grants from the database, uncached, so that a change holds from the next request in every process.</summary>
internal sealed class Grants(BsnDb db, TimeProvider time)
{
    public static Grant Of(User user, string sessionHash) => new(
        new Credential(CredentialKind.Session, sessionHash),
        user.OrganizationId,
        user.Role,
        user.Name,
        user.Email!,
        user.Role == Role.Admin ? null : [.. user.Wards.Select(assigned => assigned.WardId).Order()])
    {
        UserId = user.Id,
    };

    public async Task<Grant?> OfKeyAsync(string secret, CancellationToken cancellation)
    {
        var hash = ApiKey.HashOf(secret);
        var key = await db.Keys.AsNoTracking().FirstOrDefaultAsync(key => key.Hash == hash, cancellation);
        return key?.IsValidAt(time.GetUtcNow()) == true ? Of(key) : null;
    }

    public async Task<(Session Session, Grant Grant)?> OfSessionAsync(string hash, CancellationToken cancellation) =>
        await SignedIn(db.Set<Session>().Where(session => session.Hash == hash)).FirstOrDefaultAsync(cancellation) is { } found
            ? (found.Session, Of(found.User, hash))
            : null;

    /// <summary>What these grants are now. Those that have ended are left out.</summary>
    public async Task<Dictionary<Credential, Grant>> RenewAsync(IReadOnlyCollection<Grant> grants, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        var renewed = grants.Where(grant => grant.Credential.ExpiresAt > now).ToList();
        if (IdsOf(CredentialKind.Key) is { Count: > 0 } keyHashes)
        {
            var keys = await db.Keys.AsNoTracking().Where(key => keyHashes.Contains(key.Hash)).ToListAsync(cancellation);
            renewed.AddRange(keys.Where(key => key.IsValidAt(now)).Select(Of));
        }

        if (IdsOf(CredentialKind.Session) is { Count: > 0 } hashes)
        {
            var sessions = await SignedIn(db.Set<Session>().Where(session => hashes.Contains(session.Hash))).ToListAsync(cancellation);
            renewed.AddRange(sessions.Select(found => Of(found.User, found.Session.Hash)));
        }

        return renewed.DistinctBy(grant => grant.Credential).ToDictionary(grant => grant.Credential);

        List<string> IdsOf(CredentialKind kind) =>
            [.. grants.Where(grant => grant.Credential.Kind == kind).Select(grant => grant.Credential.Id).Distinct()];
    }

    private static Grant Of(ApiKey key) =>
        new(new Credential(CredentialKind.Key, key.Hash), key.OrganizationId, key.Role, key.Name, $"key {key.Name} ({key.Prefix})");

    private IQueryable<SignedInUser> SignedIn(IQueryable<Session> sessions)
    {
        var now = time.GetUtcNow();
        return from session in sessions.AsNoTracking()
               join user in db.Users.Include(user => user.Wards) on session.UserId equals user.Id
               where session.ExpiresAt > now && !user.Disabled
               select new SignedInUser(session, user);
    }

    private sealed record SignedInUser(Session Session, User User);
}
