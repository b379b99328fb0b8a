using BsnCloud.Api.Users;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;

namespace BsnCloud.Api.SignIn;

/// <param name="User">The account, if there is one.</param>
/// <param name="Refusal">Why it was refused, for the audit log and never for the caller; null when the password is right.</param>
internal sealed record PasswordVerdict(User? User, string? Refusal);

/// <summary>Checks a password, with Identity's lockout.</summary>
internal sealed class PasswordCheck(UserManager<User> users, SignInManager<User> signIns)
{
    // One at a time: guesses sent together are all counted, and hashing never takes more than a core from decoding.
    private static readonly SemaphoreSlim Turn = new(1);

    private static readonly User Nobody = new() { OrganizationId = Guid.Empty, Name = "", Role = "" };

    public async Task<PasswordVerdict> CheckAsync(string email, string password, CancellationToken cancellation)
    {
        await Turn.WaitAsync(cancellation);
        try
        {
            return await JudgeAsync(email, password);
        }
        finally
        {
            Turn.Release();
        }
    }

    private async Task<PasswordVerdict> JudgeAsync(string email, string password)
    {
        var user = await users.FindByNameAsync(email);
        if (user is null)
        {
            TakeAsLongAsACheck(email);
            return new PasswordVerdict(null, "no such account");
        }

        if (await ReasonNotToCheckAsync(user, password) is { } reason)
        {
            TakeAsLongAsACheck(email);
            return new PasswordVerdict(user, reason);
        }

        var result = await signIns.CheckPasswordSignInAsync(user, password, lockoutOnFailure: true);
        var refusal = result switch
        {
            { Succeeded: true } => null,
            { IsLockedOut: true } => "wrong password, now locked",
            _ => "wrong password",
        };
        return new PasswordVerdict(user, refusal);
    }

    private async Task<string?> ReasonNotToCheckAsync(User user, string password)
    {
        if (user.Disabled)
        {
            return "disabled";
        }

        if (user.PasswordHash is null)
        {
            return "has no password";
        }

        if (password.Length > Accounts.LongestPassword)
        {
            return "wrong password";
        }

        return await users.IsLockedOutAsync(user) ? "locked" : null;
    }

    /// <summary>So that the time of the answer does not tell which accounts exist.</summary>
    private void TakeAsLongAsACheck(string anyText) => users.PasswordHasher.HashPassword(Nobody, anyText);
}
