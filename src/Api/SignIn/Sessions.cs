using System.Security.Claims;
using System.Security.Cryptography;
using BsnCloud.Api.Access;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.SignIn;

/// <summary>Sign-ins. The cookie only names a stored session; role and wards are read afresh for each request.</summary>
internal sealed class Sessions(BsnDb db, Grants grants, ApiOptions options, TimeProvider time)
{
    public const string CsrfClaim = "csrf";
    private const string SecretClaim = "session";

    private TimeSpan Idle => TimeSpan.FromHours(options.SessionIdleHours);

    public async Task<ClaimsPrincipal> StartAsync(HttpContext context, User user, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        var secret = RandomNumberGenerator.GetHexString(64);
        var session = new Session { Hash = ApiKey.HashOf(secret), UserId = user.Id, CreatedAt = now, ExpiresAt = ExpiryOf(now, now) };
        await db.Set<Session>().Where(old => old.ExpiresAt <= now).ExecuteDeleteAsync(cancellation);
        db.Add(session);
        await db.SaveChangesAsync(cancellation);

        var ticket = new ClaimsPrincipal(
            new ClaimsIdentity([new(SecretClaim, secret), new(CsrfClaim, RandomNumberGenerator.GetHexString(64))], SessionCookie.Scheme));
        await context.SignInAsync(SessionCookie.Scheme, ticket);
        return await ResumeAsync(ticket, cancellation) ?? new ClaimsPrincipal();
    }

    /// <summary>The caller behind a cookie's ticket; null when the session has ended.</summary>
    public async Task<ClaimsPrincipal?> ResumeAsync(ClaimsPrincipal ticket, CancellationToken cancellation)
    {
        if (ticket.FindFirstValue(SecretClaim) is not { } secret
            || await grants.OfSessionAsync(ApiKey.HashOf(secret), cancellation) is not var (session, grant))
        {
            return null;
        }

        // Written only now and then, so that reading stays reading.
        var expiry = ExpiryOf(session.CreatedAt, time.GetUtcNow());
        if (expiry - session.ExpiresAt > Idle / 50)
        {
            await db.Set<Session>().Where(stored => stored.Hash == session.Hash)
                .ExecuteUpdateAsync(set => set.SetProperty(stored => stored.ExpiresAt, expiry), cancellation);
        }

        return grant.ToPrincipal([.. ticket.FindAll(CsrfClaim)]);
    }

    public async Task EndAsync(HttpContext context, Grant grant, CancellationToken cancellation)
    {
        var hash = grant.Credential.Id;
        await db.Set<Session>().Where(session => session.Hash == hash).ExecuteDeleteAsync(cancellation);
        await context.SignOutAsync(SessionCookie.Scheme);
    }

    private DateTimeOffset ExpiryOf(DateTimeOffset createdAt, DateTimeOffset now) =>
        new[] { now + Idle, createdAt.AddDays(options.SessionDays) }.Min();
}
