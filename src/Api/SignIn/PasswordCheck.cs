using BsnCloud.Api.Users;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;

namespace BsnCloud.Api.SignIn;

/// <summary>Checks a password, with Identity's lockout.</summary>
internal sealed class PasswordCheck(UserManager<User> users, SignInManager<User> signIns)
{
    // One at a time: guesses sent together are all counted, and hashing never takes more than a core from decoding.
    private static readonly SemaphoreSlim Turn = new(1);

    /// <summary>Gives the account, if there is one, and why it was refused, if it was.</summary>
    public async Task<(User? User, string? Refusal)> CheckAsync(string email, string password, CancellationToken cancellation)
    {
        await Turn.WaitAsync(cancellation);
        try
        {
            var user = await users.FindByNameAsync(email);
            var refusal = user is null ? "no such account"
                : user.Disabled ? "disabled"
                : user.PasswordHash is null ? "has no password"
                : password.Length > Accounts.LongestPassword ? "wrong password"
                : await users.IsLockedOutAsync(user) ? "locked"
                : null;
            if (refusal is not null)
            {
                // Takes as long as a real check, so that the time does not tell which accounts exist.
                users.PasswordHasher.HashPassword(user!, email);
                return (user, refusal);
            }

            var result = await signIns.CheckPasswordSignInAsync(user!, password, lockoutOnFailure: true);
            return (user, result.Succeeded ? null : result.IsLockedOut ? "wrong password, now locked" : "wrong password");
        }
        finally
        {
            Turn.Release();
        }
    }
}
