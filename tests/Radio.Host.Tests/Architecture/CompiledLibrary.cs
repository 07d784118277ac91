using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Radio.Host.Tests.Architecture;

/// <summary>What a library's compiled code refers to.</summary>
/// <param name="Assemblies">Other assemblies, by name.</param>
/// <param name="Names">Outside types as Namespace.Type, and their members as Namespace.Type.Member.</param>
/// <param name="CallsNativeCode">Whether it imports a function from a native library.</param>
internal sealed record CompiledLibrary(string[] Assemblies, string[] Names, bool CallsNativeCode)
{
    public static CompiledLibrary Read(string library)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"Radio.{library}.dll")));
        MetadataReader metadata = file.GetMetadataReader();
        IEnumerable<string> members =
            from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            select $"{NameOf((TypeReferenceHandle)member.Parent)}.{metadata.GetString(member.Name)}";
        return new(
            [
                .. metadata.AssemblyReferences.Select(handle =>
                    metadata.GetString(metadata.GetAssemblyReference(handle).Name)
                ),
            ],
            [.. metadata.TypeReferences.Select(NameOf), .. members],
            metadata.GetTableRowCount(TableIndex.ImplMap) > 0
        );

        string NameOf(TypeReferenceHandle handle)
        {
            TypeReference type = metadata.GetTypeReference(handle);
            return $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
        }
    }
}
