package database

import "golang.org/x/sys/unix"

// sharedTypes are the file systems that several machines can mount at once, by the number that statfs gives.
var sharedTypes = map[uint32]bool{
	unix.NFS_SUPER_MAGIC: true, unix.SMB_SUPER_MAGIC: true, unix.SMB2_SUPER_MAGIC: true, unix.CIFS_SUPER_MAGIC: true,
	unix.AFS_SUPER_MAGIC: true, unix.AFS_FS_MAGIC: true, unix.CODA_SUPER_MAGIC: true, unix.NCP_SUPER_MAGIC: true,
	unix.CEPH_SUPER_MAGIC: true, unix.OCFS2_SUPER_MAGIC: true,
	unix.V9FS_MAGIC:       true, // a Windows drive under WSL
	unix.FUSE_SUPER_MAGIC: true, // sshfs, GlusterFS and virtiofs, which cannot be told from local kinds

	0x0bd00bd0: true, // Lustre
	0x47504653: true, // GPFS
	0x01161970: true, // GFS2
	0x19830326: true, // BeeGFS
	0xaad7aaea: true, // PanFS
	0x786f4256: true, // VirtualBox's shared folders
	0xbacbacbc: true, // VMware's
	0x7c7c6673: true, // Parallels'
}

func onNetwork(path string) bool {
	var system unix.Statfs_t
	return unix.Statfs(path, &system) != nil || sharedTypes[uint32(system.Type)]
}
