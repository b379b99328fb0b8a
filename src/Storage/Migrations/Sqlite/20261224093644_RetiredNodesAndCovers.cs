using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BsnCloud.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class RetiredNodesAndCovers : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "retired_nodes",
                table: "subjects",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "has_left",
                table: "alert_covers",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "retired_nodes",
                table: "subjects");

            migrationBuilder.DropColumn(
                name: "has_left",
                table: "alert_covers");
        }
    }
}
