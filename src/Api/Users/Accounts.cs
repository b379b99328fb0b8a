using System.Net.Mail;
using System.Text.Json.Serialization;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Users;

/// <param name="Password">Null for a person who signs in through the hospital alone.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewUser(string Name, string Email, string Role, string? Password = null, IReadOnlyList<Guid>? Wards = null);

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
        await AssignAsync(user, request.Wards ?? [], cancellation);
        Require(request.Password is null ? await users.CreateAsync(user) : await users.CreateAsync(user, PasswordOf(request.Password)));
        return user;
    }

    public Task<User?> FindAsync(string email) => users.FindByNameAsync(email.Trim());

    /// <summary>Also lifts a lockout, and ends the person's sign-ins but for <paramref name="keptSession"/>.</summary>
    public async Task SetPasswordAsync(User user, string password, string? keptSession, CancellationToken cancellation)
    {
        SetPassword(user, password);
        await SaveAsync(user, endSessions: true, keptSession, cancellation);
    }

    internal async Task ChangeAsync(User user, UserPatch patch, CancellationToken cancellation)
    {
        user.Name = patch.Has(nameof(patch.Name)) ? Field.Text(patch.Name, "name") : user.Name;
        user.Role = patch.Has(nameof(patch.Role)) ? RoleOf(patch.Role) : user.Role;
        user.Disabled = patch.Disabled ?? user.Disabled;
        if (patch.Has(nameof(patch.Email)) && EmailOf(patch.Email) is var email && email != user.Email)
        {
            // The account may now be somebody else's at the hospital's provider.
            db.UserLogins.RemoveRange(await db.UserLogins.Where(login => login.UserId == user.Id).ToListAsync(cancellation));
            user.UserName = user.Email = email;
        }

        if (patch.Has(nameof(patch.Wards)))
        {
            await AssignAsync(user, patch.Wards ?? [], cancellation);
        }

        if (patch.Has(nameof(patch.Password)))
        {
            SetPassword(user, patch.Password);
        }

        await SaveAsync(user, endSessions: user.Disabled || patch.Has(nameof(patch.Password)), keptSession: null, cancellation);
    }

    private void SetPassword(User user, string? password)
    {
        user.PasswordHash = password is null ? null : users.PasswordHasher.HashPassword(user, PasswordOf(password));
        (user.LockoutEnd, user.AccessFailedCount) = (null, 0);
    }

    private async Task SaveAsync(User user, bool endSessions, string? keptSession, CancellationToken cancellation)
    {
        if (endSessions)
        {
            db.RemoveRange(
                await db.Set<Session>().Where(session => session.UserId == user.Id && session.Hash != keptSession)
                    .ToListAsync(cancellation));
        }

        Require(await users.UpdateAsync(user));
    }

    private async Task AssignAsync(User user, IReadOnlyList<Guid> wards, CancellationToken cancellation)
    {
        var known = await db.Wards.Where(ward => ward.OrganizationId == user.OrganizationId).Select(ward => ward.Id)
            .ToListAsync(cancellation);
        if (wards.Except(known).Any())
        {
            throw new InputException("'wards' holds an id that is not one of your wards.");
        }

        user.Wards.RemoveAll(assigned => !wards.Contains(assigned.WardId));
        var added = wards.Except(user.Wards.Select(assigned => assigned.WardId)).Select(ward => new UserWard(user.Id, ward)).ToList();
        user.Wards.AddRange(added);
        db.AddRange(added);
    }

    private static string RoleOf(string? role) => Field.OneOf(role, "role", Role.Admin, Role.Caregiver);

    private static string EmailOf(string? text) =>
        Field.Text(text, "email", LongestEmail) is var email && MailAddress.TryCreate(email, out var address) && address.Address == email
            ? email
            : throw new InputException("'email' is not an e-mail address.");

    private static string PasswordOf(string password) => password.Length is >= ShortestPassword and <= LongestPassword
        ? password
        : throw new InputException($"A password must have {ShortestPassword} to {LongestPassword} characters.");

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
