using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.History;
using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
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

    public DbSet<HistoryRevision> HistoryRevisions => Set<HistoryRevision>();

    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.ApplyConfigurationsFromAssembly(typeof(BsnDb).Assembly);
    }
}
