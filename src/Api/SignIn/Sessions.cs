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
internal sealed class Sessions(BsnDb db, Grants grants, ApiOptions options, TimeProvider clock)
{
    public const string CsrfClaim = "csrf";
    private const string SecretClaim = "session";
    private const int SecretHexDigits = 64;

    private TimeSpan Idle => TimeSpan.FromHours(options.SessionIdleHours);

    /// <summary>An expiry is stored only when it has moved on by more than this, so that reading stays reading.</summary>
    private TimeSpan LeastExtension => Idle / 50;

    public async Task<ClaimsPrincipal> StartAsync(HttpContext context, User user, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var secret = NewSecret();
        var session = new Session { Hash = ApiKey.HashOf(secret), UserId = user.Id, CreatedAt = now, ExpiresAt = ExpiryOf(now, now) };
        await db.Set<Session>().Where(old => old.ExpiresAt <= now).ExecuteDeleteAsync(cancellation);
        db.Add(session);
        await db.SaveChangesAsync(cancellation);

        Claim[] claims = [new(SecretClaim, secret), new(CsrfClaim, NewSecret())];
        var ticket = new ClaimsPrincipal(new ClaimsIdentity(claims, SessionCookie.Scheme));
        await context.SignInAsync(SessionCookie.Scheme, ticket);
        return await ResumeAsync(ticket, cancellation) ?? new ClaimsPrincipal();
    }

    /// <summary>The caller behind a cookie's ticket; null when the session has ended.</summary>
    public async Task<ClaimsPrincipal?> ResumeAsync(ClaimsPrincipal ticket, CancellationToken cancellation)
    {
        if (ticket.FindFirstValue(SecretClaim) is not { } secret)
        {
            return null;
        }

        if (await grants.OfSessionAsync(ApiKey.HashOf(secret), cancellation) is not { } granted)
        {
            return null;
        }

        await ExtendAsync(granted.Session, cancellation);
        return granted.Grant.ToPrincipal([.. ticket.FindAll(CsrfClaim)]);
    }

    public async Task EndAsync(HttpContext context, Grant grant, CancellationToken cancellation)
    {
        var hash = grant.Credential.Id;
        await db.Set<Session>().Where(session => session.Hash == hash).ExecuteDeleteAsync(cancellation);
        await context.SignOutAsync(SessionCookie.Scheme);
    }

    private static string NewSecret() => RandomNumberGenerator.GetHexString(SecretHexDigits);

    private async Task ExtendAsync(Session session, CancellationToken cancellation)
    {
        var expiry = ExpiryOf(session.CreatedAt, clock.GetUtcNow());
        if (expiry - session.ExpiresAt > LeastExtension)
        {
            await db.Set<Session>()
                .Where(stored => stored.Hash == session.Hash)
                .ExecuteUpdateAsync(set => set.SetProperty(stored => stored.ExpiresAt, expiry), cancellation);
        }
    }

    private DateTimeOffset ExpiryOf(DateTimeOffset createdAt, DateTimeOffset now)
    {
        var whenIdle = now + Idle;
        var atTheLatest = createdAt.AddDays(options.SessionDays);
        return whenIdle < atTheLatest ? whenIdle : atTheLatest;
    }
}
