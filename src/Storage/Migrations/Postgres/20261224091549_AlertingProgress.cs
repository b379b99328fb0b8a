using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BsnCloud.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    public partial class AlertingProgress : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "clock_error_ms",
                table: "alerts",
                type: "bigint",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "progress",
                columns: table => new
                {
                    part = table.Column<int>(type: "integer", nullable: false),
                    until_ms = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_progress", x => x.part);
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "progress");

            migrationBuilder.DropColumn(
                name: "clock_error_ms",
                table: "alerts");
        }
    }
}
