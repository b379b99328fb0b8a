using BsnCloud.Domain.Access;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Access;

internal sealed class OrganizationMapping :
    IEntityTypeConfiguration<Organization>, IEntityTypeConfiguration<Ward>, IEntityTypeConfiguration<ApiKey>
{
    public void Configure(EntityTypeBuilder<Organization> builder) => builder.HasIndex(organization => organization.Name).IsUnique();

    public void Configure(EntityTypeBuilder<Ward> builder)
    {
        builder.HasOne<Organization>().WithMany().HasForeignKey(ward => ward.OrganizationId);
        builder.HasIndex(ward => new { ward.OrganizationId, ward.Name }).IsUnique();
    }

    public void Configure(EntityTypeBuilder<ApiKey> builder)
    {
        builder.HasOne<Organization>().WithMany().HasForeignKey(key => key.OrganizationId);
        builder.HasIndex(key => key.Hash).IsUnique();
        builder.HasIndex(key => key.UpdatedAt);
    }
}
