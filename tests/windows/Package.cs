using System;
using System.IO.Packaging;
using System.Linq;
using System.Xml.Linq;

/// <summary>Opens a .nupkg by the packaging conventions that NuGet follows, and prints its name and its parts.</summary>
internal static class Program
{
    private static void Main(string[] args)
    {
        using (Package package = Package.Open(args[0], System.IO.FileMode.Open, System.IO.FileAccess.Read))
        {
            Uri manifest = package.GetRelationshipsByType("http://schemas.microsoft.com/packaging/2010/07/manifest").Single().TargetUri;
            XElement metadata = XDocument.Load(package.GetPart(manifest).GetStream()).Root.Elements().Single();
            Console.WriteLine(string.Join(".", metadata.Elements().Take(2).Select(element => element.Value)) + ".nupkg");
            foreach (PackagePart part in package.GetParts())
            {
                Console.WriteLine(part.Uri);
            }
        }
    }
}
