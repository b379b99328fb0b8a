using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Users;

public static class AccountSetup
{
    /// <summary>Registers <see cref="Accounts"/> on ASP.NET Core Identity. It needs a scoped <see cref="BsnDb"/>.</summary>
    public static IdentityBuilder AddAccounts(this IServiceCollection services) => services
        .AddScoped<Accounts>()
        .AddIdentityCore<User>(identity =>
        {
            // Length makes a password strong; rules about kinds of characters only make it predictable.
            identity.Password = new PasswordOptions
            {
                RequiredLength = Accounts.ShortestPassword,
                RequireDigit = false,
                RequireLowercase = false,
                RequireUppercase = false,
                RequireNonAlphanumeric = false,
            };
            identity.User.AllowedUserNameCharacters = "";
            identity.Lockout.MaxFailedAccessAttempts = Accounts.AllowedFailures;
            identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(Accounts.LockoutMinutes);
        })
        .AddEntityFrameworkStores<BsnDb>();
}
