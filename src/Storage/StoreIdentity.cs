using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage;

/// <summary>The one row that holds <see cref="Database.Id"/>.</summary>
internal sealed record StoreIdentity(int Row, long Id);

internal sealed class StoreIdentityMapping : IEntityTypeConfiguration<StoreIdentity>
{
    public void Configure(EntityTypeBuilder<StoreIdentity> builder)
    {
        builder.ToTable("store_identity").HasKey(identity => identity.Row);
        builder.Property(identity => identity.Row).HasColumnName("only_row").ValueGeneratedNever();
    }
}
