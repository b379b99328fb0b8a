using System.Buffers.Text;
using System.Security.Cryptography;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.SignIn;

/// <summary>The one-time link that creates the first administrator, in place of a default password.</summary>
public static class SetupLink
{
    private const int TokenBytes = 32;
    private static readonly TimeSpan Life = TimeSpan.FromHours(24);

    /// <summary>A new link's path, to print at start; null once anybody has an account. Any API process accepts it.</summary>
    public static async Task<string?> IssueAsync(IServiceProvider services, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<BsnDb>();
        if (await db.Users.AnyAsync(cancellation))
        {
            return null;
        }

        var now = services.GetRequiredService<TimeProvider>().GetUtcNow();
        var token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(TokenBytes));
        await db.Set<SetupToken>().Where(old => old.ExpiresAt <= now).ExecuteDeleteAsync(cancellation);
        db.Add(new SetupToken(ApiKey.HashOf(token), now + Life));
        await db.SaveChangesAsync(cancellation);

        // After the hash sign, so that no proxy or log sees it.
        return $"/setup#token={token}";
    }

    /// <summary>Uses up every link if this one is good. Inside a transaction, only one of two callers at once gets true.</summary>
    internal static async Task<bool> RedeemAsync(BsnDb db, string token, DateTimeOffset now, CancellationToken cancellation)
    {
        var hash = ApiKey.HashOf(token);
        var isGood = await db.Set<SetupToken>().AnyAsync(stored => stored.Hash == hash && stored.ExpiresAt > now, cancellation);
        if (!isGood)
        {
            return false;
        }

        var usedUp = await db.Set<SetupToken>().ExecuteDeleteAsync(cancellation);
        if (usedUp == 0)
        {
            // Another caller was first.
            return false;
        }

        return !await db.Users.AnyAsync(cancellation);
    }
}
