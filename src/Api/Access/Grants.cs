using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Access;

internal sealed record GrantedSession(Session Session, Grant Grant);

/// <summary>Reads grants from the database, uncached, so that a change holds from the next request in every process.</summary>
internal sealed class Grants(BsnDb db, TimeProvider clock)
{
    public async Task<Grant?> OfKeyAsync(string secret, CancellationToken cancellation)
    {
        var hash = ApiKey.HashOf(secret);
        var key = await db.Keys.AsNoTracking().FirstOrDefaultAsync(key => key.Hash == hash, cancellation);
        return key is not null && key.IsValidAt(clock.GetUtcNow()) ? Of(key) : null;
    }

    public async Task<GrantedSession?> OfSessionAsync(string hash, CancellationToken cancellation)
    {
        var sessions = db.Set<Session>().Where(session => session.Hash == hash);
        var found = await SignedIn(sessions).FirstOrDefaultAsync(cancellation);
        return found is null ? null : new GrantedSession(found.Session, Of(found));
    }

    /// <summary>What these grants are now. Those that have ended are left out.</summary>
    public async Task<Dictionary<Credential, Grant>> RenewAsync(IReadOnlyCollection<Grant> grants, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var ofTokens = grants.Where(grant => grant.Credential.ExpiresAt > now);
        var ofKeys = await OfKeysAsync(IdsOf(grants, CredentialKind.Key), now, cancellation);
        var ofSessions = await OfSessionsAsync(IdsOf(grants, CredentialKind.Session), cancellation);

        Grant[] renewed = [.. ofTokens, .. ofKeys, .. ofSessions];
        return renewed.DistinctBy(grant => grant.Credential).ToDictionary(grant => grant.Credential);
    }

    private static List<string> IdsOf(IEnumerable<Grant> grants, CredentialKind kind) =>
        [.. grants.Where(grant => grant.Credential.Kind == kind).Select(grant => grant.Credential.Id).Distinct()];

    private static Grant Of(ApiKey key) =>
        new(new Credential(CredentialKind.Key, key.Hash), key.OrganizationId, key.Role, key.Name, $"key {key.Name} ({key.Prefix})");

    private static Grant Of(SignedInUser signedIn)
    {
        var user = signedIn.User;
        var credential = new Credential(CredentialKind.Session, signedIn.Session.Hash);
        var wards = user.Role == Role.Admin ? null : user.WardIdsInOrder();
        return new Grant(credential, user.OrganizationId, user.Role, user.Name, user.RequireEmail(), wards) { UserId = user.Id };
    }

    private async Task<IEnumerable<Grant>> OfKeysAsync(List<string> hashes, DateTimeOffset now, CancellationToken cancellation)
    {
        if (hashes.Count == 0)
        {
            return [];
        }

        var keys = await db.Keys.AsNoTracking().Where(key => hashes.Contains(key.Hash)).ToListAsync(cancellation);
        return keys.Where(key => key.IsValidAt(now)).Select(Of);
    }

    private async Task<IEnumerable<Grant>> OfSessionsAsync(List<string> hashes, CancellationToken cancellation)
    {
        if (hashes.Count == 0)
        {
            return [];
        }

        var sessions = db.Set<Session>().Where(session => hashes.Contains(session.Hash));
        var signedIn = await SignedIn(sessions).ToListAsync(cancellation);
        return signedIn.Select(Of);
    }

    private IQueryable<SignedInUser> SignedIn(IQueryable<Session> sessions)
    {
        var now = clock.GetUtcNow();
        return from session in sessions.AsNoTracking()
               join user in db.Users.Include(user => user.Wards) on session.UserId equals user.Id
               where session.ExpiresAt > now && !user.Disabled
               select new SignedInUser(session, user);
    }

    private sealed record SignedInUser(Session Session, User User);
}
