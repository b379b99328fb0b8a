using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;
using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage;

/// <summary>The model. Each feature's folder holds the mapping of its own tables.</summary>
public abstract class BsnDb(DbContextOptions options) : IdentityUserContext<User, Guid>(options), IDataProtectionKeyContext
{
    public DbSet<Organization> Organizations => Set<Organization>();

    public DbSet<Ward> Wards => Set<Ward>();

    public DbSet<ApiKey> Keys => Set<ApiKey>();

    /// <summary>Erased subjects are filtered out.</summary>
    public DbSet<Subject> Subjects => Set<Subject>();

    public DbSet<SubjectModel> SubjectModels => Set<SubjectModel>();

    public DbSet<Alert> Alerts => Set<Alert>();

    public DbSet<SpanRow> Spans => Set<SpanRow>();

    public DbSet<StepRow> Steps => Set<StepRow>();

    /// <summary>Read with plain SQL. This property gives the table its name.</summary>
    public DbSet<HistoryRevision> HistoryRevisions => Set<HistoryRevision>();

    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    /// <summary>Null only while migrations are being generated.</summary>
    internal Database? Owner { get; init; }

    /// <summary>For the data-protection key ring, which has no other way to save.</summary>
    public override int SaveChanges(bool acceptAllChangesOnSuccess)
    {
        if (ChangeTracker.Entries<IRevised>().Any())
        {
            throw new NotSupportedException("Use SaveChangesAsync.");
        }

        return base.SaveChanges(acceptAllChangesOnSuccess);
    }

    public override async Task<int> SaveChangesAsync(bool acceptAllChangesOnSuccess, CancellationToken cancellationToken = default)
    {
        var owner = Owner ?? throw new InvalidOperationException("Open the context through Database.Open.");
        var now = owner.Clock.ReceivedNow().ToDateTimeOffset();
        var revised = ChangeTracker.Entries<IRevised>().Where(entry => entry.State is EntityState.Added or EntityState.Modified).ToList();
        foreach (var entry in revised)
        {
            var before = entry.Entity.UpdatedAt;
            entry.Property(entity => entity.UpdatedAt).CurrentValue = now > before ? now : before.AddMilliseconds(1);
        }

        Task<int> SaveAsync() => base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);

        // An open transaction holds the write lock already; waiting for a turn would deadlock.
        var holdsTheLock = Database.CurrentTransaction is not null;
        var count = holdsTheLock ? await SaveAsync() : await owner.TakeTurnAsync(SaveAsync, cancellationToken);
        foreach (var entry in revised)
        {
            owner.OnRevised(entry.Entity);
        }

        return count;
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.Entity<User>().ToTable("users");
        builder.Entity<IdentityUserClaim<Guid>>().ToTable("user_claims");
        builder.Entity<IdentityUserLogin<Guid>>().ToTable("user_logins");
        builder.Entity<IdentityUserToken<Guid>>().ToTable("user_tokens");
        builder.ApplyConfigurationsFromAssembly(typeof(BsnDb).Assembly);
    }
}
