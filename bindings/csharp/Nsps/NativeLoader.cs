using System;
using System.IO;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Nsps
{
    /// <summary>Makes the native calls go to a chosen file. Each runtime has a way of its own.</summary>
    internal static class NativeLoader
    {
        private static readonly object Turn = new object();
        private static string chosen;
        private static bool isInUse;
        private static IntPtr loaded;

        private static bool IsWindows => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

        public static void Choose(string path)
        {
            path = Path.GetFullPath(path);
            lock (Turn)
            {
                if (path == chosen)
                {
                    return;
                }
                if (isInUse || chosen != null)
                {
                    throw new InvalidOperationException("the library is loaded already: give its path before any other call");
                }
                if (!File.Exists(path))
                {
                    throw new FileNotFoundException("there is no library at " + path, path);
                }
                Load(path);
                chosen = path;
            }
        }

        /// <summary>.NET Framework does not look in a package's runtimes folder, so the right library is loaded first.</summary>
        public static void BeforeFirstCall()
        {
            lock (Turn)
            {
                isInUse = true;
                if (chosen != null || !IsWindows)
                {
                    return;
                }
                string assembly = typeof(NativeLoader).Assembly.Location;
                string home = assembly.Length > 0 ? Path.GetDirectoryName(assembly) : "";
                string platform = "win-" + RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
                foreach (string folder in new[] { AppDomain.CurrentDomain.BaseDirectory, home })
                {
                    string path = Path.Combine(folder, "runtimes", platform, "native", "nsps.dll");
                    if (Path.IsPathRooted(path) && File.Exists(path) && LoadLibraryW(path) != IntPtr.Zero)
                    {
                        break;
                    }
                }
            }
        }

        private static void Load(string path)
        {
            // Of .NET Core 3 and later, and so not to be named in netstandard2.0.
            Type modern = Type.GetType("System.Runtime.InteropServices.NativeLibrary, System.Runtime.InteropServices");
            if (modern != null)
            {
                var load = (Func<string, IntPtr>)modern.GetMethod("Load", new[] { typeof(string) }).CreateDelegate(typeof(Func<string, IntPtr>));
                loaded = load(path);
                MethodInfo set = modern.GetMethod("SetDllImportResolver");
                Delegate resolver = Delegate.CreateDelegate(set.GetParameters()[1].ParameterType, typeof(NativeLoader), nameof(Resolve));
                set.Invoke(null, new object[] { typeof(NativeLoader).Assembly, resolver });
            }
            else if (!IsWindows)
            {
                mono_dllmap_insert(IntPtr.Zero, Native.Library, null, path, null);
            }
            else if (!Path.GetFileName(path).Equals("nsps.dll", StringComparison.OrdinalIgnoreCase) || LoadLibraryW(path) == IntPtr.Zero)
            {
                throw new DllNotFoundException(path + " must be named nsps.dll, and be built for this process's architecture");
            }
        }

        private static IntPtr Resolve(string name, Assembly assembly, DllImportSearchPath? search) => name == Native.Library ? loaded : IntPtr.Zero;

        [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true)]
        private static extern IntPtr LoadLibraryW(string path);

        [DllImport("__Internal", CallingConvention = CallingConvention.Cdecl)]
        private static extern void mono_dllmap_insert(IntPtr assembly, string library, string function, string newLibrary, string newFunction);
    }
}
