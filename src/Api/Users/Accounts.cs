using System.Net.Mail;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Users;

/// <summary>Creates and changes people's accounts, for the API and the command line alike.</summary>
public sealed class Accounts(UserManager<User> users, BsnDb db)
{
    internal const int ShortestPassword = 12;
    internal const int LongestPassword = 256;
    internal const int LongestEmail = 254;
    internal const int AllowedFailures = 5;
    internal const int LockoutMinutes = 5;

    internal static string LockoutRule => $"{AllowedFailures} wrong passwords in a row lock it for {LockoutMinutes} minutes.";

    public async Task<User> CreateAsync(Guid organizationId, NewUser request, CancellationToken cancellation)
    {
        var email = EmailOf(request.Email);
        var user = new User
        {
            Id = Guid.CreateVersion7(),
            OrganizationId = organizationId,
            Name = Field.Text(request.Name, "name"),
            Role = RoleOf(request.Role),
            UserName = email,
            Email = email,
        };
        await AssignWardsAsync(user, request.Wards ?? [], cancellation);
        if (request.Password is null)
        {
            Require(await users.CreateAsync(user));
        }
        else
        {
            Require(await users.CreateAsync(user, PasswordOf(request.Password)));
        }

        return user;
    }

    public Task<User?> FindAsync(string email) => users.FindByNameAsync(email.Trim());

    /// <summary>Also lifts a lockout, and ends the person's sign-ins but for <paramref name="keptSession"/>.</summary>
    public async Task SetPasswordAsync(User user, string password, string? keptSession, CancellationToken cancellation)
    {
        SetPassword(user, password);
        await EndSessionsAsync(user, keptSession, cancellation);
        Require(await users.UpdateAsync(user));
    }

    internal async Task ChangeAsync(User user, UserPatch patch, CancellationToken cancellation)
    {
        if (patch.Has(nameof(patch.Name)))
        {
            user.Name = Field.Text(patch.Name, "name");
        }

        if (patch.Has(nameof(patch.Role)))
        {
            user.Role = RoleOf(patch.Role);
        }

        user.Disabled = patch.Disabled ?? user.Disabled;
        if (patch.Has(nameof(patch.Email)))
        {
            await SetEmailAsync(user, EmailOf(patch.Email), cancellation);
        }

        if (patch.Has(nameof(patch.Wards)))
        {
            await AssignWardsAsync(user, patch.Wards ?? [], cancellation);
        }

        if (patch.Has(nameof(patch.Password)))
        {
            SetPassword(user, patch.Password);
        }

        if (user.Disabled || patch.Has(nameof(patch.Password)))
        {
            await EndSessionsAsync(user, keptSession: null, cancellation);
        }

        Require(await users.UpdateAsync(user));
    }

    private async Task SetEmailAsync(User user, string email, CancellationToken cancellation)
    {
        if (email == user.Email)
        {
            return;
        }

        // With another address, the account may be somebody else's at the hospital's provider.
        var identities = await db.UserLogins.Where(login => login.UserId == user.Id).ToListAsync(cancellation);
        db.UserLogins.RemoveRange(identities);
        user.UserName = email;
        user.Email = email;
    }

    private void SetPassword(User user, string? password)
    {
        user.PasswordHash = password is null ? null : users.PasswordHasher.HashPassword(user, PasswordOf(password));
        user.LockoutEnd = null;
        user.AccessFailedCount = 0;
    }

    /// <summary>They end when the user is saved, in the same commit.</summary>
    private async Task EndSessionsAsync(User user, string? keptSession, CancellationToken cancellation)
    {
        var sessions = await db.Set<Session>()
            .Where(session => session.UserId == user.Id && session.Hash != keptSession)
            .ToListAsync(cancellation);
        db.RemoveRange(sessions);
    }

    private async Task AssignWardsAsync(User user, IReadOnlyList<Guid> wards, CancellationToken cancellation)
    {
        var known = await db.Wards
            .Where(ward => ward.OrganizationId == user.OrganizationId)
            .Select(ward => ward.Id)
            .ToListAsync(cancellation);
        if (wards.Except(known).Any())
        {
            throw new InputException("'wards' holds an id that is not one of your wards.");
        }

        user.Wards.RemoveAll(assigned => !wards.Contains(assigned.WardId));
        var kept = user.Wards.ConvertAll(assigned => assigned.WardId);
        var added = wards.Except(kept).Select(ward => new UserWard(user.Id, ward)).ToList();
        user.Wards.AddRange(added);
        db.AddRange(added);
    }

    private static string RoleOf(string? role) => Field.OneOf(role, "role", Role.Admin, Role.Caregiver);

    private static string EmailOf(string? text)
    {
        var email = Field.Text(text, "email", LongestEmail);

        // The parser also takes a name with an address in brackets.
        var isBareAddress = MailAddress.TryCreate(email, out var parsed) && parsed.Address == email;
        if (!isBareAddress)
        {
            throw new InputException("'email' is not an e-mail address.");
        }

        return email;
    }

    private static string PasswordOf(string password)
    {
        if (password.Length is < ShortestPassword or > LongestPassword)
        {
            throw new InputException($"A password must have {ShortestPassword} to {LongestPassword} characters.");
        }

        return password;
    }

    private static void Require(IdentityResult result)
    {
        if (result.Errors.FirstOrDefault() is { } error)
        {
            throw error.Code switch
            {
                nameof(IdentityErrorDescriber.DuplicateUserName) => ProblemException.Conflict("Somebody has this e-mail address already."),
                nameof(IdentityErrorDescriber.ConcurrencyFailure) => new DbUpdateConcurrencyException(error.Description),
                _ => new InputException(error.Description),
            };
        }
    }
}
